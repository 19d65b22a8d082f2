import { onTestFinished } from "vitest";
import { ownServer } from "./servers";
import { startStandIn } from "./stand-in";

/** A stand-in that is closed when the test ends. */
export async function standInForTest(answer = undefined, host = undefined) {
  const standIn = await startStandIn(answer, host);
  onTestFinished(standIn.close);
  return standIn;
}

/** An own server that is stopped when the test ends. */
export async function serverForTest(settings = {}) {
  const server = await ownServer(settings);
  onTestFinished(() => server.stop());
  return server;
}
