// `npm test [-- unit|integration|browser [FILTER…]]`
import { spawnSync } from "node:child_process";

const SUITES: Record<string, [program: string, ...args: string[]]> = {
  unit: ["vitest", "run", "--project", "unit"],
  integration: ["vitest", "run", "--project", "integration"],
  browser: ["playwright", "test"],
};

const [chosen, ...filters] = process.argv.slice(2);
const suites = Object.entries(SUITES).filter(([name]) => !chosen || name === chosen);
if (suites.length === 0) {
  console.error(`There is no suite "${chosen}". Choose ${Object.keys(SUITES).join(", ")}, or none for all.`);
  process.exit(2);
}
const failed = suites.filter(
  ([, [program, ...args]]) => spawnSync(program, [...args, ...filters], { stdio: "inherit" }).status !== 0,
);
if (failed.length > 0) {
  console.error(`Failed: ${failed.map(([name]) => name).join(", ")}`);
  process.exitCode = 1;
}
