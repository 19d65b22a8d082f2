import { setTimeout as sleep } from "node:timers/promises";
import { storeHistory } from "./history";
import { post } from "./load";
import { median, medianRatio, report, takeTurns } from "./scenario";
import { Stage } from "./stage";

const LOAD = { connections: 64, seconds: 3 };
const HISTORY = 1_000_000;

export async function historyScenario(stage: Stage): Promise<void> {
  const emptyStage = await stage.beside();
  const [empty, full] = [
    await (await emptyStage.hookwell()).endpoint(),
    await (await stage.hookwell()).endpoint(),
  ];
  await storeHistory(stage, full, HISTORY);
  const rates = await takeTurns(9, {
    empty: async () => {
      await emptyStage.sql("TRUNCATE requests CASCADE");
      return (await post(empty.url, LOAD)).perSecond;
    },
    full: async () => (await post(full.url, LOAD)).perSecond,
  });
  report("With a million stored, requests a second", median(rates.full));
  report("With a million stored ÷ with none", medianRatio(rates.full, rates.empty), { atLeast: 0.9 });
}

function percentile(values: number[], share: number): number {
  return values.toSorted((left, right) => left - right)[Math.ceil(values.length * share) - 1] ?? NaN;
}

export async function retentionScenario(stage: Stage): Promise<void> {
  const hookwell = await stage.hookwell();
  const endpoint = await hookwell.endpoint();
  await storeHistory(stage, endpoint, HISTORY);
  const steadily = async (seconds: number): Promise<number[]> =>
    (await post(endpoint.url, { connections: 32, seconds, rate: 1000 })).milliseconds;
  const oldest = async (): Promise<number> =>
    (
      await stage.sql<{ seq: number }>("SELECT min(seq)::int AS seq FROM requests WHERE endpoint_id = $1", [
        endpoint.id,
      ])
    )[0]?.seq ?? NaN;

  await steadily(3);
  const before = await steadily(10);
  await hookwell.api("PATCH", `/endpoints/${endpoint.slug}`, { retentionSeconds: 86_400 });
  while ((await oldest()) === 1) await sleep(250);
  const startedAt = performance.now();
  const during: number[] = [];
  while ((await oldest()) <= HISTORY) during.push(...(await steadily(1)));

  report("Removing a million, seconds", (performance.now() - startedAt) / 1000);
  report("A reply at 1,000 a second before it, 99th percentile ms", percentile(before, 0.99));
  report("A reply during it, median ms", median(during));
  report("A reply during it, 99th percentile ms", percentile(during, 0.99));
  report("The slowest reply during it, ms", percentile(during, 1), { atMost: 500 });
}

export async function footprintScenario(stage: Stage): Promise<void> {
  const { url } = await (await stage.hookwell()).endpoint();
  const sizes = async (): Promise<{ wal: number; table: number }> => {
    const [row] = await stage.sql<{ wal: number; table: number }>(
      "SELECT (pg_current_wal_insert_lsn() - '0/0')::float8 AS wal, pg_total_relation_size('requests')::float8 AS table",
    );
    return row ?? { wal: NaN, table: NaN };
  };
  const before = await sizes();
  const count = (await post(url, { connections: 64, seconds: Infinity, count: 200_000 })).milliseconds.length;
  const after = await sizes();
  report("Table and indexes for a 1 KB request, bytes", (after.table - before.table) / count);
  report("WAL for a 1 KB request, bytes", (after.wal - before.wal) / count);
}
