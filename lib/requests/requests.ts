import { notExpired } from "@/lib/endpoints/lookup";
import type { Scope } from "@/lib/platform/database/scope";
import { notFound } from "@/lib/platform/errors";
import type { HeaderList } from "@/lib/platform/headers";
import { settings } from "@/lib/platform/settings";
import { toRequestRow } from "./rows";
import type { CapturedRequest, Reply } from "./schemas";

export async function getRequest(scope: Scope, id: string): Promise<CapturedRequest> {
  const row = await scope.db.request.findFirst({
    where: { id, endpoint: notExpired() },
    omit: { body: true },
    include: { endpoint: { select: { slug: true } } },
  });
  if (!row) throw notFound("request");
  const target = `/w/${row.endpoint.slug}${row.path}${row.rawQuery === null ? "" : `?${row.rawQuery}`}`;
  return {
    ...toRequestRow(row, row.endpoint.slug),
    target,
    url: settings().PUBLIC_URL + target,
    httpVersion: row.httpVersion,
    headers: row.headers as HeaderList,
    response: {
      statusCode: row.statusCode,
      headers: [],
      body: "",
      delayMs: 0,
      ...(row.reply as Partial<Reply> | null),
    },
  };
}

export async function getRequestBody(scope: Scope, id: string): Promise<Buffer> {
  const row = await scope.db.request.findFirst({
    where: { id, endpoint: notExpired() },
    select: { body: true },
  });
  if (!row) throw notFound("request");
  return Buffer.from(row.body.buffer, row.body.byteOffset, row.body.length);
}
