import { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/platform/database/client";
import type { Scope } from "@/lib/platform/database/scope";

const ROWS_AT_A_TIME = 2000;

/**
 * Deletes an endpoint's requests that meet a condition, oldest first, and returns how many.
 * It goes in small steps, because each holds the endpoint's row lock, which capture needs.
 */
export async function purgeRequests(
  scope: Scope,
  endpointId: string,
  condition: Prisma.Sql = Prisma.sql`true`,
): Promise<number> {
  let total = 0;
  // Moving on by seq spares each step a walk over the dead index entries of the steps before.
  for (let after: bigint | null = 0n; after !== null;) {
    const [step]: [{ count: number; last: bigint | null }] = await db.$queryRaw`
      WITH chosen AS (
        SELECT id, seq FROM requests
        WHERE ${scope.sqlFilter} AND endpoint_id = ${endpointId} AND seq > ${after} AND ${condition}
        ORDER BY seq LIMIT ${ROWS_AT_A_TIME}
      ), deleted AS (
        DELETE FROM requests WHERE id = ANY (ARRAY(SELECT id FROM chosen)) RETURNING 1
      ), counted AS (
        UPDATE endpoints SET request_count = request_count - total.count
        FROM (SELECT count(*) FROM deleted) total WHERE id = ${endpointId} AND total.count > 0
      )
      SELECT (SELECT count(*)::int FROM deleted), (SELECT max(seq) FROM chosen) AS last`;
    total += step.count;
    after = step.last;
  }
  return total;
}
