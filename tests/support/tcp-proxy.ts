import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Stands between a client and a loopback server, and can cut or stall what passes. */
export async function startProxy(targetUrl) {
  const sockets = new Set();
  let isOpen = true;
  const server = createServer((client) => {
    if (!isOpen) return client.destroy();
    const upstream = connect(Number(new URL(targetUrl).port), "127.0.0.1");
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on("error", () => undefined).pipe(to);
      from.on("close", () => sockets.delete(from) && to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = new URL(targetUrl);
  url.port = String(server.address().port);
  const cut = () => {
    isOpen = false;
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: url.href.replace(/\/$/, ""),
    cut,
    /** The open connections go silent without closing. */
    stall: () => sockets.forEach((socket) => socket.unpipe().pause()),
    mend: () => (isOpen = true),
    close: () => {
      cut();
      server.close();
    },
  };
}
