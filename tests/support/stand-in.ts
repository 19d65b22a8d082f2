import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** A loopback HTTP server that records what it gets. `answer` may be replaced at any time. */
export async function startStandIn(
  answer = (_request, response) => response.end(),
  host = "127.0.0.1",
  port = 0,
) {
  const standIn = { url: "", received: [], answer, close: () => server.close().closeAllConnections() };
  const server = createServer(async (message, response) => {
    const { method, url, headers, rawHeaders } = message;
    const body = await buffer(message).catch(() => undefined);
    if (!body) return;
    const request = { method, url, headers, rawHeaders, body };
    standIn.received.push(request);
    standIn.answer(request, response);
  }).listen(port, host);
  await once(server, "listening");
  standIn.url = `http://${host}:${server.address().port}`;
  return standIn;
}

export function sendJson(response, value, status = 200) {
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(value));
}
