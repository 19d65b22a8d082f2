// `npm test [-- unit|integration|browser|faults|package [FILTER…]]`
import { spawnSync } from "node:child_process";

const SUITES: Record<string, [program: string, ...args: string[]]> = {
  unit: ["vitest", "run", "--project", "unit"],
  integration: ["vitest", "run", "--project", "integration"],
  browser: ["playwright", "test"],
  faults: ["vitest", "run", "--project", "faults"],
  package: ["vitest", "run", "--project", "package"],
};
/** These take minutes. One needs nginx, and the other the npm registry. */
const ONLY_BY_NAME = ["faults", "package"];

const [chosen, ...filters] = process.argv.slice(2);
const suites = Object.entries(SUITES).filter(([name]) =>
  chosen ? name === chosen : !ONLY_BY_NAME.includes(name),
);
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
