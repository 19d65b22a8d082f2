import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client";
import { expect, onTestFinished } from "vitest";
import { ADMIN } from "@/scripts/hookwell-process";
import { subscribe } from "../support/deliveries";
import { standInForTest } from "../support/for-test";
import { range } from "../support/load";
import { ownServer } from "../support/servers";

/** How often each fault strikes. */
export const ROUNDS = range(Number(process.env.FAULT_ROUNDS ?? 3));

const SENDERS = 16;
const PATIENCE = { timeout: 60_000, interval: 200 };

export async function nodeForTest(settings) {
  let node = await ownServer(settings);
  onTestFinished(() => node.stop());
  return {
    ...node,
    stop: (signal = undefined) => node.stop(signal),
    startAgain: async () => void (node = await node.startAgain()),
  };
}

/** Follows an endpoint as the docs tell a program to. */
function watch(url, slug) {
  const socket = io(url, {
    auth: { token: ADMIN.key },
    transports: ["websocket"],
    reconnectionDelayMax: 500,
    forceNew: true,
  });
  onTestFinished(() => void socket.close());
  const seqs = [];
  socket.on("connect", () => socket.emit("subscribe", { slug, after: seqs.at(-1) ?? 0 }));
  socket.on("connect_error", () => socket.active || setTimeout(() => socket.connect(), 200));
  socket.on("requests", (rows) => seqs.push(...rows.map(({ seq }) => seq)));
  return seqs;
}

/** Sends to an endpoint that has a subscription and a watcher, until `finish` checks what became of it all. */
export async function startLoad(node, { urls = [node.url], watchUrl = node.url } = {}) {
  const [endpoint, target] = [await node.admin.endpoint(), await standInForTest()];
  await subscribe(node.admin, { endpoint: endpoint.slug }, target.url, {
    retry: { delaysSeconds: [1, 1, 1] },
  });
  const watched = watch(watchUrl, endpoint.slug);
  const acknowledged = [];
  const refusals = [];
  let isSending = true;
  onTestFinished(() => void (isSending = false));

  const senders = range(SENDERS).map(async (sender) => {
    for (let count = 0; isSending; count++) {
      const body = `${sender}.${count} ${randomUUID()}`;
      const status = await fetch(`${urls[count % urls.length]}/w/${endpoint.slug}`, { method: "POST", body })
        .then(async (response) => (await response.arrayBuffer()) && response.status)
        .catch(() => "no answer");
      if (status === 200) acknowledged.push(body);
      else refusals.push(status);
      await sleep(status === 200 ? 10 : 50);
    }
  });

  async function goesOn(count = 200) {
    const wanted = acknowledged.length + count;
    await expect.poll(() => acknowledged.length, PATIENCE).toBeGreaterThan(wanted);
  }

  async function isRefusing() {
    const before = refusals.length;
    await expect.poll(() => refusals.length, PATIENCE).toBeGreaterThanOrEqual(before + SENDERS);
  }

  /** Returns the kinds of answer other than 200. */
  async function finish() {
    await goesOn();
    isSending = false;
    await Promise.all(senders);
    const rows = await node.sql(
      "SELECT seq::int, convert_from(body, 'UTF8') AS body FROM requests WHERE endpoint_id = $1 ORDER BY seq",
      [endpoint.id],
    );
    const missing = (wanted, found) => wanted.filter((body) => !found.has(body)).length;
    const stored = rows.map(({ body }) => body);
    expect(missing(acknowledged, new Set(stored)), "acknowledged and not stored").toBe(0);
    expect(rows.map(({ seq }) => seq)).toEqual(range(rows.length));
    await expect
      .poll(() => missing(stored, new Set(target.received.map(({ body }) => String(body)))), {
        ...PATIENCE,
        message: "stored and not delivered",
      })
      .toBe(0);
    await expect.poll(() => watched.length, { ...PATIENCE, message: "seen live" }).toBe(rows.length);
    expect(watched).toEqual(range(rows.length));
    return [...new Set(refusals)];
  }

  await goesOn();
  return { endpoint, goesOn, isRefusing, finish };
}
