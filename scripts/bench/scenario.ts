import type { Stage } from "./stage";

export type Scenario = (stage: Stage) => Promise<void>;

export function median(values: number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1] ?? NaN;
}

function rounded(value: number): string {
  return value.toLocaleString(
    "en",
    value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

export function report(what: string, value: number, target?: { atLeast: number } | { atMost: number }): void {
  const line = `  ${what.padEnd(64)}${rounded(value).padStart(10)}`;
  if (!target) return console.log(line);
  const [isMet, bound] =
    "atLeast" in target
      ? [value >= target.atLeast, `≥ ${target.atLeast}`]
      : [value <= target.atMost, `≤ ${target.atMost}`];
  console.log(`${line}   ${isMet ? "met" : "MISSED"} (${bound})`);
  if (!isMet) process.exitCode = 1;
}

/** The median of the rounds' ratios, so that a slow moment of the machine hits both sides alike. */
export function medianRatio(numerators: number[], denominators: number[]): number {
  return median(numerators.map((value, round) => value / (denominators[round] ?? NaN)));
}

/** Measures each contender once a round, after one round that only warms up. */
export async function takeTurns<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(contenders) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
  for (let round = 0; round <= rounds; round++) {
    for (const name of names) {
      const value = await contenders[name]();
      if (round > 0) results[name].push(value);
    }
  }
  return results;
}

/** The median time of some calls, one after another. */
export async function medianMsOf(calls: number, call: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < calls) {
    const startedAt = performance.now();
    await call();
    times.push(performance.now() - startedAt);
  }
  return median(times);
}
