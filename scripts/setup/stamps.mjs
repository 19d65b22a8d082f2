import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.mjs";

/**
 * @param {string} input A file or folder of the project.
 * @returns {string[]}
 */
function filesOf(input) {
  const full = path.join(ROOT, input);
  if (!existsSync(full)) return [];
  if (!statSync(full).isDirectory()) return [input];
  return readdirSync(full)
    .sort()
    .flatMap((name) => filesOf(path.join(input, name)));
}

/**
 * Runs `work` unless the stamp shows that it was done for the same inputs. Contents are compared, not times,
 * which a checkout or a copy resets.
 * @param {{ stamp: string, inputs: string[], outputs?: string[] }} step
 * @param {() => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function whenStale({ stamp, inputs, outputs = [] }, work) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesOf))
    hash.update(`${file}\0`).update(readFileSync(path.join(ROOT, file)));
  const fingerprint = hash.digest("hex");
  const stampFile = path.join(ROOT, stamp);
  const isComplete = [stamp, ...outputs].every((file) => existsSync(path.join(ROOT, file)));
  if (isComplete && readFileSync(stampFile, "utf8") === fingerprint) return;
  rmSync(stampFile, { force: true });
  await work();
  writeFileSync(stampFile, fingerprint);
}
