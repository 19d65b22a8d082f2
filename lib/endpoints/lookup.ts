import type { Endpoint as EndpointRow, Prisma } from "@/lib/generated/prisma/client";
import type { Scope } from "@/lib/platform/database/scope";
import { notFound } from "@/lib/platform/errors";

export function notExpired(): Prisma.EndpointWhereInput {
  return { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
}

export async function findEndpoint(scope: Scope, slug: string): Promise<EndpointRow> {
  const row = await scope.db.endpoint.findFirst({ where: { slug, ...notExpired() } });
  if (!row) throw notFound("endpoint");
  return row;
}
