import type { Prisma } from "@/lib/generated/prisma/client";
import type { RequestRow } from "./schemas";

export const ROW_COLUMNS = {
  id: true,
  seq: true,
  method: true,
  path: true,
  rawQuery: true,
  contentType: true,
  size: true,
  ip: true,
  receivedAt: true,
  statusCode: true,
} as const;

export type StoredRow = Prisma.RequestGetPayload<{ select: typeof ROW_COLUMNS }>;

export function toRequestRow(row: StoredRow, endpointSlug: string): RequestRow {
  return {
    id: row.id,
    endpointSlug,
    seq: Number(row.seq),
    method: row.method,
    path: row.path,
    rawQuery: row.rawQuery ?? "",
    contentType: row.contentType,
    size: row.size,
    ip: row.ip,
    receivedAt: row.receivedAt.toISOString(),
    verification: { status: "none" },
    response: { statusCode: row.statusCode },
  };
}
