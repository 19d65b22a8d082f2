import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { bundlePrograms, useRealPackageNames } from "./bundles.mjs";
import { ROOT, run } from "./run.mjs";
import { whenStale } from "./stamps.mjs";

/** @typedef {Record<string, { version?: string, optional?: boolean, dev?: boolean, devOptional?: boolean }>} Packages */

/**
 * @param {string} lockFile
 * @returns {Packages}
 */
function packagesIn(lockFile) {
  const file = path.join(ROOT, lockFile);
  if (!existsSync(file)) return {};
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(file, "utf8"));
  return /** @type {{ packages: Packages }} */ (lock).packages;
}

/**
 * Compares the lock file with npm's own record of what it installed.
 * @param {{ withDevTools: boolean }} options
 * @returns {Promise<void>}
 */
export async function ensurePackages({ withDevTools }) {
  const installed = packagesIn("node_modules/.package-lock.json");
  const isMissing = Object.entries(packagesIn("package-lock.json")).some(([folder, wanted]) => {
    if (!folder || wanted.optional || wanted.devOptional || (wanted.dev && !withDevTools)) return false;
    return installed[folder]?.version !== wanted.version || !existsSync(path.join(ROOT, folder));
  });
  if (!isMissing) return;
  console.log("Installing packages (about a minute)");
  await run(
    "npm",
    ["ci", withDevTools ? "--include=dev" : "--omit=dev", "--no-audit", "--no-fund"],
    {},
    { quiet: true },
  );
}

/** @returns {Promise<void>} */
export function ensureDatabaseClient() {
  return whenStale(
    { stamp: "lib/generated/stamp", inputs: ["prisma/schema", "package-lock.json"] },
    async () => {
      console.log("Generating the database client");
      // Generating does not use the schema engine. Naming any file keeps Prisma from downloading it.
      await run("prisma", ["generate"], { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }, { quiet: true });
    },
  );
}

const SOURCES = [
  "app",
  "components",
  "lib",
  "public",
  "server.ts",
  "instrumentation.ts",
  "instrumentation-client.ts",
];
const BUILD_SETTINGS = [
  "next.config.ts",
  "postcss.config.mjs",
  "tsconfig.json",
  "package.json",
  "scripts/setup",
];

/** @returns {Promise<void>} */
export function ensureBuild() {
  const step = {
    stamp: "dist/stamp",
    inputs: [...SOURCES, ...BUILD_SETTINGS],
    outputs: ["dist/server.js", ".next/BUILD_ID"],
  };
  return whenStale(step, async () => {
    console.log("Building (about a minute; later starts skip this)");
    await bundlePrograms();
    await run("next", ["build"], { NODE_ENV: "production" }, { quiet: true });
    useRealPackageNames();
  });
}
