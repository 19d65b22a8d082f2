import { storeHistory } from "./history";
import { median, medianMsOf, medianRatio, report, takeTurns } from "./scenario";
import type { Stage } from "./stage";

async function withHistory(stage: Stage, count: number): Promise<(query: string) => Promise<unknown>> {
  const hookwell = await stage.hookwell();
  const endpoint = await hookwell.endpoint();
  await storeHistory(stage, endpoint, count);
  return (query) => hookwell.api("GET", `/endpoints/${endpoint.slug}/requests?${query}`);
}

export async function pagingScenario(stage: Stage): Promise<void> {
  const small = await withHistory(await stage.beside(), 10_000);
  const large = await withHistory(stage, 1_000_000);
  for (const [name, query] of Object.entries({ "First page": "", "Deep page": "cursor=500" })) {
    const times = await takeTurns(5, {
      small: () => medianMsOf(30, () => small(query)),
      large: () => medianMsOf(30, () => large(query)),
    });
    report(`${name} of 1,000,000, median ms`, median(times.large));
    report(`${name} of 1,000,000 ÷ of 10,000`, medianRatio(times.large, times.small), { atMost: 2 });
  }
}

export async function searchScenario(stage: Stage): Promise<void> {
  const list = await withHistory(stage, 100_000);
  for (const text of ["invoice", "jane@example.com"]) {
    const times = await takeTurns(5, { search: () => medianMsOf(1, () => list(`q=${text}`)) });
    report(`Search of 100,000 for "${text}", found nowhere, seconds`, median(times.search) / 1000, {
      atMost: 1.5,
    });
  }
}
