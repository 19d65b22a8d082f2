import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { PAYLOAD } from "./load";
import { median } from "./scenario";
import type { Stage } from "./stage";

export interface BenchTarget {
  url: string;
  /** Resolves with the time at which so many more requests have arrived. */
  next: (count: number) => Promise<number>;
}

/** Answers 200 at once, and counts. */
export async function startTarget(stage: Stage): Promise<BenchTarget> {
  let onArrival = (): void => undefined;
  const server = createServer((request, response) =>
    request.resume().on("end", () => {
      onArrival();
      response.end();
    }),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  stage.onClear(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    next: (count) =>
      new Promise((resolve) => {
        let left = count;
        onArrival = (): void => void (--left === 0 && resolve(performance.now()));
      }),
  };
}

/** The median time from sending a request to `url` to its arrival at the target, one at a time. */
export async function medianArrivalMs(url: string, target: Pick<BenchTarget, "next">): Promise<number> {
  const times: number[] = [];
  while (times.length < 60) {
    const [arrival, sentAt] = [target.next(1), performance.now()];
    await fetch(url, { method: "POST", body: PAYLOAD });
    times.push((await arrival) - sentAt);
    await sleep(25);
  }
  return median(times);
}
