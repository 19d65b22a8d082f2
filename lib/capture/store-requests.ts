import type { ItemOutcome } from "@/lib/adapters/runner";
import type { NewEvent } from "@/lib/events/store";
import { CHANNELS } from "@/lib/platform/database/notifications";
import type { Queryable } from "@/lib/platform/database/pool";
import type { Reply } from "@/lib/requests/schemas";
import type { NewDelivery } from "@/lib/subscriptions/routing";
import type { Admission } from "./admission";
import type { CaptureEndpoint } from "./endpoint-cache";
import type { IncomingRequest } from "./incoming";

export interface Capture {
  endpoint: CaptureEndpoint;
  request: IncomingRequest;
  reply: Reply;
  admission: Admission;
  /** What an adapter made of each item. */
  outcomes?: ItemOutcome[];
  afterwards?: "renew" | "resubscribe";
  deliveries?: NewDelivery[];
}

/** $1 describes the requests and $2 is their bodies end to end. */
const INSERT_NUMBERED = `
  INSERT INTO requests (id, workspace_id, endpoint_id, seq, received_at, method, path, raw_query, http_version,
                        headers, content_type, ip, size, body, status_code, reply,
                        verification, cause, disposition, event_type, base_path)
  SELECT batch.id, workspace_id, endpoint, previous_seq + position, to_timestamp(at / 1000), method, path, query,
         version, headers, type, ip, size, substring($2::bytea FROM start FOR size), status, reply::json,
         coalesce(verdict, 'none'), cause, coalesce(disposition, 'accepted'), event, base
  FROM json_to_recordset($1::json) AS batch(
    id text, endpoint text, position int, at float8, method text, path text, query text, version text,
    headers json, type text, ip text, start int, size int, status smallint, reply text,
    verdict verification, cause text, disposition disposition, event text, base text)
  JOIN numbered ON numbered.id = endpoint`;

/**
 * Each numbers, stores and announces a batch in one statement. An endpoint stays locked until the commit, so a lower
 * seq never becomes visible later. $3 is the endpoints and $4 how many requests each has.
 */
const STATEMENTS = {
  "store-for-one": `
    WITH numbered AS (
      UPDATE endpoints SET last_seq = last_seq + $4, request_count = request_count + $4, last_request_at = now()
      WHERE id = $3 RETURNING id, workspace_id, last_seq - $4 AS previous_seq
    ), stored AS (${INSERT_NUMBERED})
    SELECT id AS ids, pg_notify('${CHANNELS.requestsStored}', id) FROM numbered`,
  // Locks are taken in the order of the ids, so that nodes cannot deadlock. A notification holds at most 8000 bytes.
  "store-for-many": `
    WITH locked AS (
      SELECT id FROM endpoints WHERE id = ANY ($3::text[]) ORDER BY id FOR NO KEY UPDATE
    ), numbered AS (
      UPDATE endpoints SET last_seq = last_seq + count, request_count = request_count + count, last_request_at = now()
      FROM unnest($3::text[], $4::int[]) AS arrivals(endpoint, count)
      WHERE id = endpoint AND id = ANY (ARRAY(SELECT id FROM locked))
      RETURNING id, workspace_id, last_seq - count AS previous_seq
    ), stored AS (${INSERT_NUMBERED})
    SELECT string_agg(id, ',') AS ids, pg_notify('${CHANNELS.requestsStored}', string_agg(id, ','))
    FROM (SELECT id, row_number() OVER () / 200 AS part FROM numbered) parts GROUP BY part`,
};

function replyDetails(reply: Reply): string | undefined {
  const isBare =
    reply.headers.length === 0 && !reply.body && !reply.delayMs && !reply.interimStatusCode && !reply.rule;
  return isBare ? undefined : JSON.stringify({ ...reply, statusCode: undefined });
}

/** Returns the ids of the endpoints that still exist, and so got their requests. */
export async function storeRequests(database: Queryable, captures: Capture[]): Promise<Set<string>> {
  const counts = new Map<string, number>();
  let end = 0;
  const rows = captures.map(({ endpoint, request, reply, admission }) => {
    const position = (counts.get(endpoint.id) ?? 0) + 1;
    counts.set(endpoint.id, position);
    const start = end + 1;
    end += request.body.length;
    return {
      id: request.id,
      base: request.basePath,
      endpoint: endpoint.id,
      position,
      at: request.receivedAt,
      method: request.method,
      path: request.path,
      query: request.rawQuery ?? undefined,
      version: request.httpVersion,
      headers: request.headers,
      type: request.contentType,
      ip: request.ip,
      start,
      size: request.body.length,
      status: reply.statusCode,
      reply: replyDetails(reply),
      verdict: admission.verification,
      cause: admission.cause,
      disposition: admission.disposition,
      event: admission.eventType,
    };
  });
  const bodies = captures.map(({ request }) => request.body);
  const name = counts.size === 1 ? "store-for-one" : "store-for-many";
  const arrivals = counts.size === 1 ? [...counts].flat() : [[...counts.keys()], [...counts.values()]];
  const values = [
    JSON.stringify(rows),
    bodies.length === 1 ? bodies[0] : Buffer.concat(bodies, end),
    ...arrivals,
  ];
  const result = await database.query<{ ids: string }>({ name, text: STATEMENTS[name], values });
  return new Set(result.rows.flatMap(({ ids }) => ids.split(",")));
}

export function eventsOf({ outcomes = [] }: Capture): NewEvent[] {
  return outcomes.filter((outcome) => typeof outcome !== "string");
}
