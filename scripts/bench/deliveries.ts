import { setTimeout as sleep } from "node:timers/promises";
import { post } from "./load";
import { median, medianRatio, report, takeTurns } from "./scenario";
import type { Stage } from "./stage";
import { medianArrivalMs, startTarget, type BenchTarget } from "./target";

const BACKLOG = 10_000;

async function drainRate(target: BenchTarget, release: () => Promise<unknown>): Promise<number> {
  const drained = target.next(BACKLOG);
  await release();
  const releasedAt = performance.now();
  const rate = (BACKLOG * 1000) / ((await drained) - releasedAt);
  await sleep(500);
  return rate;
}

export async function deliveriesScenario(stage: Stage): Promise<void> {
  const [hookwell, target, plain] = [await stage.hookwell(), await startTarget(stage), await stage.beside()];
  const endpoint = await hookwell.endpoint();
  const { id } = await hookwell.api<{ id: string }>("POST", "/subscriptions", {
    source: { endpoint: endpoint.slug },
    target: { type: "http", url: target.url },
  });
  const setPaused = (paused: boolean): Promise<unknown> =>
    hookwell.api("PATCH", `/subscriptions/${id}`, { paused });
  await plain.yardstick("plain-worker");

  const rates = await takeTurns(3, {
    plain: () =>
      drainRate(target, () =>
        plain.sql(
          "SELECT count(*) FROM graphile_worker.add_jobs(array_fill(('post', to_json($1::text), NULL, NULL, NULL, NULL, NULL, NULL)::graphile_worker.job_spec, ARRAY[$2::int]))",
          [target.url, BACKLOG],
        ),
      ),
    hookwell: async () => {
      await setPaused(true);
      await post(endpoint.url, { connections: 50, seconds: Infinity, count: BACKLOG });
      return drainRate(target, () => setPaused(false));
    },
  });
  report("graphile-worker alone, jobs a second", median(rates.plain));
  report("Hookwell, deliveries a second", median(rates.hookwell));
  report("Hookwell ÷ graphile-worker alone", medianRatio(rates.hookwell, rates.plain), { atLeast: 0.5 });
  report("From sending to arrival at the target, median ms", await medianArrivalMs(endpoint.url, target), {
    atMost: 20,
  });
}
