import { connect } from "node:net";

/** Writes bytes to a socket and collects the answer until the server closes or `until` matches. */
export function exchange(url, bytes, until = undefined) {
  return new Promise((resolve, reject) => {
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    let answer = "";
    socket.on("data", (chunk) => {
      answer += chunk.toString("latin1");
      if (until?.test(answer)) socket.destroy();
    });
    socket.on("close", () => resolve(answer)).on("error", (error) => answer || reject(error));
    socket.write(typeof bytes === "string" ? Buffer.from(bytes, "latin1") : bytes);
  });
}

export function chunked(...pieces) {
  const framed = pieces.flatMap((piece) => [`${Buffer.byteLength(piece).toString(16)}\r\n`, piece, "\r\n"]);
  return Buffer.concat([...framed, "0\r\n\r\n"].map((part) => Buffer.from(part)));
}

/** Sends a request exactly as written, which no HTTP client would. Returns the headers sent and the answer. */
export async function sendRaw(endpoint, { method = "POST", suffix = "", headers = [], body, wire = body }) {
  const { host, pathname } = new URL(endpoint.url);
  const length =
    wire === body && body !== undefined ? [["Content-Length", String(Buffer.byteLength(body))]] : [];
  const sent = [["Host", host], ...headers, ...length, ["Connection", "close"]];
  const head = `${method} ${pathname}${suffix} HTTP/1.1\r\n${sent.map((pair) => `${pair.join(": ")}\r\n`).join("")}\r\n`;
  const answer = await exchange(
    endpoint.url,
    Buffer.concat([Buffer.from(head, "latin1"), Buffer.from(wire ?? "")]),
  );
  return { sent, answer, status: Number(answer.slice(9, 12)) };
}
