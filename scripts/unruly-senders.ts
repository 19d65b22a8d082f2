import { randomBytes } from "node:crypto";
import { connect, type Socket } from "node:net";
import { gzipSync } from "node:zlib";
import { request } from "undici";

// What careless or broken senders do, for the fault tests and the benchmark.

async function statusesOf(
  count: number,
  url: string,
  body: Buffer,
  headers: Record<string, string> = {},
): Promise<number[]> {
  const send = async (): Promise<number> => {
    const answer = await request(url, {
      method: "POST",
      body,
      headers: { "Content-Type": "application/json", ...headers },
    });
    await answer.body.dump();
    return answer.statusCode;
  };
  return Promise.all(Array.from({ length: count }, send));
}

export function sendLargeBodies(url: string): Promise<number[]> {
  return statusesOf(50, url, randomBytes(20_000_000));
}

/** Each swells to 1 GB. */
export function sendBombs(url: string): Promise<number[]> {
  const member = gzipSync(Buffer.alloc(10_000_000, " "));
  return statusesOf(20, url, Buffer.concat(Array<Buffer>(100).fill(member)), { "Content-Encoding": "gzip" });
}

/** Each is 3 KB, and a million arrays once it is parsed. */
export function sendSwellingJson(url: string): Promise<number[]> {
  return statusesOf(20, url, gzipSync(`[${"[],".repeat(1_000_000)}[]]`), { "Content-Encoding": "gzip" });
}

export function sendDeepJson(url: string): Promise<number[]> {
  return statusesOf(10, url, Buffer.from("[".repeat(2_000_000) + "]".repeat(2_000_000)));
}

/** Together they send more than the capture queue holds, and never the end of a body. */
export async function startSlowSenders(url: string): Promise<{ answers: string[]; stop: () => void }> {
  const { port, pathname } = new URL(url);
  const start = Buffer.from(
    `POST ${pathname} HTTP/1.1\r\nHost: x\r\nContent-Length: 250000\r\n\r\n${"x".repeat(240_000)}`,
  );
  const answers: string[] = [];
  const sockets: Socket[] = [];
  while (sockets.length < 600) {
    const socket = connect(Number(port), "127.0.0.1").on("error", () => undefined);
    sockets.push(socket.on("data", (chunk) => answers.push(String(chunk))));
    await new Promise((resolve) => socket.write(start, resolve));
  }
  const trickle = setInterval(() => sockets.forEach((socket) => socket.write("x")), 500);
  return {
    answers,
    stop: () => {
      clearInterval(trickle);
      for (const socket of sockets) socket.destroy();
    },
  };
}
