import { parentPort } from "node:worker_threads";

export type ToThread =
  { call: string; input: unknown } | { answer: number; result?: unknown; error?: string };
export type FromThread = { ask: number; name: string; input: unknown } | { result?: unknown; error?: string };

/** Calls back into the server while a call is under way. */
export type Ask = (name: string, input: unknown) => Promise<unknown>;

/** Runs in the thread, and answers the server's calls. */
export function serveCalls(methods: Record<string, (input: never, ask: Ask) => unknown>): void {
  const send = (message: FromThread): void => parentPort?.postMessage(message);
  const waiting = new Map<number, (answer: { result?: unknown; error?: string }) => void>();
  let asked = 0;
  const ask: Ask = (name, input) =>
    new Promise((resolve, reject) => {
      waiting.set(++asked, ({ result, error }) =>
        error === undefined ? resolve(result) : reject(new Error(error)),
      );
      send({ ask: asked, name, input });
    });

  async function answer(name: string, input: unknown): Promise<void> {
    try {
      send({ result: await methods[name]?.(input as never, ask) });
    } catch (error) {
      send({ error: error instanceof Error ? error.message : String(error) });
    }
  }

  parentPort?.on("message", (message: ToThread) => {
    if ("call" in message) return void answer(message.call, message.input);
    waiting.get(message.answer)?.(message);
    waiting.delete(message.answer);
  });
}
