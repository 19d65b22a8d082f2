import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { unavailable } from "./errors";
import { derivedKey } from "./master-secret";

const PREFIX = "sealed.v1.";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** AES-256-GCM under a key that comes from `HOOKWELL_SECRET`. */
export function seal(text: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", derivedKey("stored-secrets"), nonce);
  return (
    PREFIX +
    Buffer.concat([nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toString("base64url")
  );
}

export function unseal(sealed: string): string {
  const bytes = Buffer.from(sealed.slice(PREFIX.length), "base64url");
  try {
    const decipher = createDecipheriv(
      "aes-256-gcm",
      derivedKey("stored-secrets"),
      bytes.subarray(0, NONCE_BYTES),
    );
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([
      decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)),
      decipher.final(),
    ]).toString();
  } catch {
    throw unavailable("A stored secret cannot be read, because HOOKWELL_SECRET has changed. Enter it again.");
  }
}
