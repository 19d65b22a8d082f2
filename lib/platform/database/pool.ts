import pg from "pg";
import { logger } from "../logger";
import { shared } from "../shared";

const target = shared("database-url", (): { url?: string } => ({}));

export function setDatabaseUrl(url: string): void {
  target.url = url;
}

export function connectionConfig(): pg.ClientConfig {
  if (!target.url) throw new Error("The database was used before it was opened.");
  return {
    connectionString: target.url,
    application_name: "hookwell",
    connectionTimeoutMillis: 5000,
    keepAlive: true,
  };
}

/** Prisma reads timestamps as UTC whatever the session's zone; and a reply must wait for the disk. */
const SESSION_SETUP = `
  SET TIME ZONE 'UTC';
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

function createPool(config: pg.PoolConfig): pg.Pool {
  const created = new pg.Pool({
    ...connectionConfig(),
    ...config,
    onConnect: (client) => client.query(SESSION_SETUP),
  });
  created.on("error", (err) => logger.warn({ err }, "An idle database connection was lost"));
  return created;
}

export function queryPool(): pg.Pool {
  return shared("query-pool", () => createPool({ max: 10 }));
}

/** Capture has its own connections, so that slow searches cannot make a sender wait. */
export function capturePool(): pg.Pool {
  return shared("capture-pool", () => createPool({ max: 2, idleTimeoutMillis: 0, query_timeout: 10_000 }));
}

export async function closePools(): Promise<void> {
  await Promise.all([queryPool().end(), capturePool().end()]);
}

export async function acceptsWrites(): Promise<boolean> {
  const probe: pg.QueryConfig & { query_timeout: number } = {
    text: "SHOW transaction_read_only",
    query_timeout: 3000,
  };
  try {
    const result = await queryPool().query<{ transaction_read_only: string }>(probe);
    return result.rows[0]?.transaction_read_only === "off";
  } catch {
    return false;
  }
}
