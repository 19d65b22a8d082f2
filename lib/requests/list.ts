import type { Scope } from "@/lib/platform/database/scope";
import { toPage, type Page } from "@/lib/platform/paging";
import { ROW_COLUMNS, toRequestRow } from "./rows";
import type { RequestListQuery, RequestRow } from "./schemas";

export async function listRequests(
  scope: Scope,
  endpoint: { id: string; slug: string },
  { limit, cursor, after }: RequestListQuery,
): Promise<Page<RequestRow>> {
  const from = cursor === undefined ? after : Number(cursor);
  const rows = await scope.db.request.findMany({
    where: { endpointId: endpoint.id, seq: after === undefined ? { lt: from } : { gt: from } },
    orderBy: { seq: after === undefined ? "desc" : "asc" },
    select: ROW_COLUMNS,
    take: limit + 1,
  });
  const listed = rows.map((row) => toRequestRow(row, endpoint.slug));
  return toPage(listed, limit, (row) => String(row.seq));
}
