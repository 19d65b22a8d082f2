import { Prisma } from "@/lib/generated/prisma/client";
import { db } from "./client";

type WorkspaceModel =
  | "endpoint"
  | "request"
  | "apiKey"
  | "membership"
  | "invitation"
  | "adapter"
  | "event"
  | "integration"
  | "subscription"
  | "delivery"
  | "schedule"
  | "languageModel"
  | "agent"
  | "cacheEntry"
  | "auditEntry"
  | "feedSource"
  | "feed"
  | "linkedAccount"
  | "linkIntent";

/** The tables of one workspace. No query through `db` can read or change another workspace's rows. */
export interface Scope {
  workspaceId: string;
  db: Pick<typeof db, WorkspaceModel>;
  /** The same restriction for raw SQL, as a condition on the queried table. */
  sqlFilter: Prisma.Sql;
}

function confine(operation: string, args: object, workspaceId: string): object {
  const { where, data } = args as { where?: object; data?: object | object[] };
  if (!operation.startsWith("create")) return { ...args, where: { ...where, workspaceId } };
  const rows = Array.isArray(data)
    ? data.map((row: object) => ({ ...row, workspaceId }))
    : { ...data, workspaceId };
  return { ...args, data: rows };
}

export function workspaceScope(workspaceId: string): Scope {
  const confined = db.$extends({
    query: {
      $allModels: {
        $allOperations: ({ operation, args, query }) => query(confine(operation, args, workspaceId)),
      },
    },
  });
  return {
    workspaceId,
    db: confined as unknown as Scope["db"],
    sqlFilter: Prisma.sql`workspace_id = ${workspaceId}`,
  };
}

/** Someone who changes a workspace's settings. Some settings are for admins only. */
export interface Editor {
  scope: Scope;
  user: { isAdmin: boolean };
}
