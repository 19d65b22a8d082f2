import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startEmbeddedPostgres, type EmbeddedPostgres } from "@/lib/platform/embedded-postgres/server";

/** An empty Postgres that is removed when it is stopped. */
export async function startTemporaryDatabase(): Promise<EmbeddedPostgres> {
  const folder = mkdtempSync(path.join(tmpdir(), "hookwell-database-"));
  const postgres = await startEmbeddedPostgres(folder);
  return {
    url: postgres.url,
    stop: async () => {
      await postgres.stop();
      rmSync(folder, { recursive: true });
    },
  };
}
