import { EventEmitter, once, setMaxListeners } from "node:events";
import { run, type TaskList, type WorkerEvents } from "graphile-worker";
import { queuePool } from "../database/pool";
import { repeat } from "../repeat";
import { queueLogger, type Tasks } from "./jobs";
import { setWorkerId } from "./nodes";

/** A job mostly waits for another server, so many can run without holding each other up. */
const CONCURRENCY = 100;

/** Runs until it is stopped or loses track of a job, which happens when the database goes away at the wrong moment. */
async function work(tasks: Tasks, stopping: AbortSignal): Promise<void> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  setMaxListeners(0, ending.signal);
  const events = new EventEmitter() as WorkerEvents;
  events.on("pool:create", ({ workerPool }) => setWorkerId(workerPool.id)).on("worker:fatalError", end);
  const taskList: TaskList = {};
  for (const [name, task] of Object.entries(tasks))
    taskList[name] = (payload) => task((payload as { id: string }).id, ending.signal);

  const runner = await run({
    pgPool: queuePool(),
    logger: queueLogger(),
    events,
    taskList,
    noHandleSignals: true,
    parsedCronItems: [],
    // One fetcher for all workers. A larger batch could hold two jobs about the same row.
    preset: { worker: { concurrentJobs: CONCURRENCY, pollInterval: 250, localQueue: { size: 1 } } },
  });
  stopping.addEventListener("abort", end, { signal: ending.signal });
  if (!stopping.aborted)
    await Promise.race([runner.promise, once(ending.signal, "abort")]).catch(() => undefined);
  end();
  await runner.stop().catch(() => undefined);
}

/** Returns the function that stops it. Jobs in hand are told to end, and are taken up again elsewhere if they do not. */
export function startWorker(tasks: Tasks): () => Promise<void> {
  return repeat("The job queue", 1000, (stopping) => work(tasks, stopping));
}
