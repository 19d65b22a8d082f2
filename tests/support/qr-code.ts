import jsQR from "jsqr";
import { PNG } from "pngjs";

/** Reads a code from what the browser drew, as a camera would. */
export async function scanQrCode(locator) {
  const { data, width, height } = PNG.sync.read(await locator.screenshot());
  return jsQR(new Uint8ClampedArray(data), width, height)?.data;
}
