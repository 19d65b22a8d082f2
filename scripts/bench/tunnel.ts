import { spawn } from "node:child_process";
import { once } from "node:events";
import { ADMIN } from "../hookwell-process";
import { median, medianRatio, report, takeTurns } from "./scenario";
import type { Stage } from "./stage";
import { medianArrivalMs, startTarget } from "./target";

export async function tunnelScenario(stage: Stage): Promise<void> {
  const [hookwell, target] = [await stage.hookwell(), await startTarget(stage)];
  const { slug, url } = await hookwell.endpoint();
  const env = { ...process.env, HOOKWELL_URL: hookwell.server.url, HOOKWELL_API_KEY: ADMIN.key };
  const tunnel = spawn(process.execPath, ["dist/cli.js", "tunnel", target.url, "--endpoint", slug, "-e"], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  stage.onClear(() => tunnel.kill("SIGKILL"));
  await once(tunnel.stderr, "data");
  const times = await takeTurns(3, {
    direct: () => medianArrivalMs(target.url, target),
    tunnelled: () => medianArrivalMs(url, target),
  });
  report("A direct call arrives after, median ms", median(times.direct));
  report("The tunnel adds, median ms", median(times.tunnelled) - median(times.direct));
  report("Through the tunnel ÷ direct", medianRatio(times.tunnelled, times.direct));
}
