import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Runs a program in the project's folder, passes signals on, and ends this process if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [variables]
 * @param {{ quiet?: boolean }} [options] With `quiet`, the output is shown only after a failure.
 * @returns {Promise<void>}
 */
export async function run(program, args, variables = {}, { quiet = false } = {}) {
  const PATH = [path.join(ROOT, "node_modules/.bin"), process.env.PATH].join(path.delimiter);
  const child = spawn(program, args, {
    cwd: ROOT,
    env: { ...process.env, PATH, ...variables },
    stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
  });
  /** @type {Buffer[]} */
  const output = [];
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (/** @type {Buffer} */ chunk) => output.push(chunk));
  let interrupted = false;
  /** @type {(signal: NodeJS.Signals) => void} */
  const passOn = (signal) => {
    interrupted = true;
    child.kill(signal);
  };
  process.on("SIGINT", passOn).on("SIGTERM", passOn);
  await once(child, "close");
  process.off("SIGINT", passOn).off("SIGTERM", passOn);
  if (child.exitCode === 0 && !interrupted) return;
  process.stderr.write(Buffer.concat(output));
  process.exit(child.exitCode ?? 1);
}
