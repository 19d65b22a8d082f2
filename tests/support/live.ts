import { io } from "socket.io-client";
import { onTestFinished } from "vitest";

/** A connected Socket.IO client that collects the rows it is sent. Rejects with the server's reason. */
export async function connectLive(url, options) {
  const socket = io(url, { transports: ["websocket"], reconnection: false, forceNew: true, ...options });
  onTestFinished(() => void socket.close());
  const rows = [];
  socket.on("requests", (batch) => rows.push(...batch));
  await new Promise((resolve, reject) => socket.on("connect", resolve).on("connect_error", reject));
  return {
    socket,
    rows,
    seqs: () => rows.map((row) => row.seq),
    subscribe: (input) => socket.emitWithAck("subscribe", input),
  };
}
