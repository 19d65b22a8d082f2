import { setTimeout as sleep } from "node:timers/promises";
import { openInspector } from "./inspector";
import { PAYLOAD } from "./load";
import { median, report } from "./scenario";
import { Stage } from "./stage";

/** Resolves in the page with the time at which the list has a row with this text. */
function whenListed(text: string): string {
  return `self.listed = new Promise((resolve) => new MutationObserver((_, observer) => {
    if (!document.querySelector("[role=listbox]")?.textContent.includes("${text}")) return;
    observer.disconnect();
    resolve(Date.now());
  }).observe(document.body, { childList: true, subtree: true, characterData: true })); 0`;
}

export async function liveScenario(stage: Stage): Promise<void> {
  const hookwell = await stage.hookwell();
  const endpoint = await hookwell.endpoint();
  const page = await openInspector(stage, hookwell, endpoint);
  const times: number[] = [];
  while (times.length < 100) {
    const path = `/${times.length}-live`;
    await page.evaluate(whenListed(path));
    await sleep(300);
    const sentAt = Date.now();
    await fetch(endpoint.url + path, { method: "POST", body: PAYLOAD });
    times.push((await page.evaluate<number>("listed")) - sentAt);
  }
  report("From sending to the row in Chromium, median ms", median(times), { atMost: 20 });
}
