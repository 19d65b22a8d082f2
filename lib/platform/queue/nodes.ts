import { hostname } from "node:os";
import { db } from "../database/client";
import { queryPool } from "../database/pool";
import { newId } from "../ids";
import { repeat } from "../repeat";
import { settings } from "../settings";
import { shared } from "../shared";

const HEARTBEAT_MS = 5000;
export const NODE_SILENCE_SECONDS = 20;

/** Left alone, graphile-worker would hold a dead node's jobs for four hours. */
const FREE_ABANDONED_JOBS = `
  SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by)) FROM graphile_worker.jobs
  WHERE locked_at < now() - interval '${NODE_SILENCE_SECONDS} seconds'
    AND NOT EXISTS (SELECT FROM nodes WHERE worker_id = locked_by AND seen_at > now() - interval '${NODE_SILENCE_SECONDS} seconds')
  HAVING count(*) > 0`;

const BEAT = `
  INSERT INTO nodes (id, host, worker_id, started_at, seen_at) VALUES ($1, $2, $3, now(), now())
  ON CONFLICT (id) DO UPDATE SET worker_id = $3, seen_at = now()`;

export function nodeId(): string {
  return shared("node-id", () => newId("node"));
}

/** Tells the other nodes that this one lives, and frees the jobs of those that do not. */
export function startHeartbeat(workerId: () => string | undefined): () => Promise<void> {
  return repeat("The heartbeat", HEARTBEAT_MS, async () => {
    await queryPool().query(BEAT, [nodeId(), `${hostname()}:${settings().PORT}`, workerId()]);
    await queryPool().query(FREE_ABANDONED_JOBS);
  });
}

export async function removeSilentNodes(): Promise<void> {
  await db.node.deleteMany({ where: { seenAt: { lt: new Date(Date.now() - 600_000) } } });
  // A job that was replaced while it ran is left behind when its node dies.
  await queryPool().query(
    "SELECT FROM graphile_worker.complete_jobs(ARRAY(SELECT id FROM graphile_worker.jobs WHERE attempts >= max_attempts AND locked_at IS NULL))",
  );
}
