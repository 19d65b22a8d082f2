import { setTimeout as sleep } from "node:timers/promises";
import { report } from "./scenario";
import { Stage } from "./stage";

export async function nodesScenario(stage: Stage): Promise<void> {
  const [first, second] = [await stage.hookwell(), await stage.hookwell()];
  const { slug } = await first.endpoint();
  const statusOnSecond = async (): Promise<number> => (await fetch(`${second.server.url}/w/${slug}`)).status;
  const times: number[] = [];
  for (let statusCode = 410; statusCode < 460; statusCode++) {
    await statusOnSecond();
    await first.api("PATCH", `/endpoints/${slug}`, { mockResponse: { statusCode } });
    const changedAt = performance.now();
    while ((await statusOnSecond()) !== statusCode) await sleep(1);
    times.push(performance.now() - changedAt);
  }
  report("A changed mock answers on another node, slowest of 50, ms", Math.max(...times), { atMost: 1000 });
}
