import { CHANNELS } from "@/lib/platform/database/notifications";
import { capturePool } from "@/lib/platform/database/pool";
import { errorCode } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import type { Reply } from "@/lib/requests/schemas";
import type { IncomingRequest } from "./incoming";

export interface Capture {
  endpointId: string;
  request: IncomingRequest;
  reply: Reply;
}

export type StoreOutcome = "stored" | "endpoint-gone";

/**
 * Numbers, stores and announces a batch in one statement. Endpoints are locked in the order of their ids,
 * so nodes cannot deadlock, and stay locked until the commit, so a lower seq never becomes visible later.
 * $1 describes the requests and $2 is their bodies end to end. A notification holds at most 8000 bytes.
 */
const STORE_BATCH = `
  WITH batch AS (
    SELECT * FROM json_to_recordset($1::json) AS request(
      id text, endpoint text, position int, at float8, method text, path text, query text, version text,
      headers text, type text, ip text, start int, size int, status smallint, reply text)
  ), arrivals AS (
    SELECT endpoint, count(*), to_timestamp(max(at) / 1000) AS latest FROM batch GROUP BY endpoint
  ), locked AS (
    SELECT id FROM endpoints WHERE id = ANY (ARRAY(SELECT endpoint FROM arrivals)) ORDER BY id FOR NO KEY UPDATE
  ), numbered AS (
    UPDATE endpoints SET last_seq = last_seq + count, request_count = request_count + count, last_request_at = latest
    FROM arrivals WHERE id = endpoint AND id = ANY (ARRAY(SELECT id FROM locked))
    RETURNING id, workspace_id, last_seq - count AS previous_seq
  ), stored AS (
    INSERT INTO requests (id, workspace_id, endpoint_id, seq, received_at, method, path, raw_query, http_version,
                          headers, content_type, ip, size, body, status_code, reply)
    SELECT batch.id, workspace_id, endpoint, previous_seq + position, to_timestamp(at / 1000), method, path, query,
           version, headers::json, type, ip, size, substring($2::bytea FROM start FOR size), status, reply::json
    FROM batch JOIN numbered ON numbered.id = endpoint
  )
  SELECT string_agg(id, ',') AS ids, pg_notify('${CHANNELS.requestsStored}', string_agg(id, ','))
  FROM (SELECT id, row_number() OVER () / 200 AS part FROM numbered) parts GROUP BY part`;

function replyDetails({ statusCode: _, ...details }: Reply): string | undefined {
  const isBare =
    details.headers.length === 0 && !details.body && !details.delayMs && !details.interimStatusCode;
  return isBare ? undefined : JSON.stringify(details);
}

export async function storeBatch(captures: Capture[]): Promise<StoreOutcome[]> {
  const positions = new Map<string, number>();
  let end = 0;
  const rows = captures.map(({ endpointId, request, reply }) => {
    const position = (positions.get(endpointId) ?? 0) + 1;
    positions.set(endpointId, position);
    const start = end + 1;
    end += request.body.length;
    return {
      id: newId("req"),
      endpoint: endpointId,
      position,
      at: request.receivedAt,
      method: request.method,
      path: request.path,
      query: request.rawQuery,
      version: request.httpVersion,
      headers: JSON.stringify(request.headers),
      type: request.contentType,
      ip: request.ip,
      start,
      size: request.body.length,
      status: reply.statusCode,
      reply: replyDetails(reply),
    };
  });
  const bodies = captures.map(({ request }) => request.body);
  const result = await capturePool().query<{ ids: string }>({
    name: "store-batch",
    text: STORE_BATCH,
    values: [JSON.stringify(rows), bodies.length === 1 ? bodies[0] : Buffer.concat(bodies, end)],
  });
  const storedOn = new Set(result.rows.flatMap(({ ids }) => ids.split(",")));
  return captures.map(({ endpointId }) => (storedOn.has(endpointId) ? "stored" : "endpoint-gone"));
}

/** Bad data, a broken constraint, a deadlock, a row too large or a trigger: errors that a smaller batch may avoid. */
export function isRowFault(error: unknown): boolean {
  return /^(22|23|40|54|P0)\w{3}$/.test(errorCode(error) ?? "");
}
