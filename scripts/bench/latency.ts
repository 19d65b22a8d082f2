import { post } from "./load";
import { median, medianRatio, report, takeTurns } from "./scenario";
import type { Stage } from "./stage";

async function medianMs(url: string): Promise<number> {
  return median((await post(url, { connections: 1, seconds: 2 })).milliseconds);
}

export async function latencyScenario(stage: Stage): Promise<void> {
  const { url } = await (await stage.hookwell()).endpoint();
  const insertUrl = await stage.yardstick("plain-insert");
  const times = await takeTurns(5, { insert: () => medianMs(insertUrl), hookwell: () => medianMs(url) });
  report("One plain INSERT, median ms", median(times.insert));
  report("Hookwell, median ms", median(times.hookwell));
  report("Hookwell ÷ one plain INSERT", medianRatio(times.hookwell, times.insert), { atMost: 2 });
}
