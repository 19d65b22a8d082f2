import { db } from "../database/client";
import { forbidden } from "../errors";
import type { Reach } from "./address-guard";

/** A workspace is an admin's when an admin owns it. A guest's may call nothing. */
export async function reachOf(workspaceId: string): Promise<Reach> {
  const workspace = await db.workspace.findUnique({
    where: { id: workspaceId },
    select: { isGuest: true, memberships: { where: { role: "owner", user: { isAdmin: true } }, take: 1 } },
  });
  if (!workspace || workspace.isGuest)
    throw forbidden("Guests cannot make Hookwell call other servers. Sign in first.");
  return workspace.memberships.length > 0 ? "private" : "public";
}
