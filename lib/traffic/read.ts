import { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/platform/database/client";
import type { Scope } from "@/lib/platform/database/scope";
import { countNewTraffic } from "./count";
import { SPANS, type Span, type Traffic } from "./schemas";

type Counts = Traffic["total"];

const NONE: Counts = { requests: 0, clientErrors: 0, serverErrors: 0 };

export async function readTraffic(scope: Scope, span: Span, endpointId?: string): Promise<Traffic> {
  await countNewTraffic(scope.workspaceId);
  const { stepMinutes, steps } = SPANS[span];
  const stepSeconds = stepMinutes * 60;
  const firstStep = Math.floor(Date.now() / 1000 / stepSeconds) - steps + 1;
  const startOf = (step: number): Date => new Date(step * stepSeconds * 1000);
  const rows = await db.$queryRaw<(Counts & { step: number | null })[]>`
    SELECT floor(extract(epoch FROM minute) / ${stepSeconds})::int AS step, sum(requests)::float8 AS requests,
           sum(client_errors)::float8 AS "clientErrors", sum(server_errors)::float8 AS "serverErrors"
    FROM traffic JOIN endpoints ON id = endpoint_id
    WHERE ${scope.sqlFilter} AND minute >= ${startOf(firstStep)} ${endpointId ? Prisma.sql`AND id = ${endpointId}` : Prisma.empty}
    GROUP BY ROLLUP (1)`;
  const countsOf = (step: number | null): Counts =>
    rows.find((row) => row.step === step && row.requests) ?? NONE;
  return {
    stepSeconds,
    total: countsOf(null),
    steps: Array.from({ length: steps }, (_, index) => ({
      ...countsOf(firstStep + index),
      at: startOf(firstStep + index).toISOString(),
    })),
  };
}
