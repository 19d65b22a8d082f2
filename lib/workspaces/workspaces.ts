import { deleteAllEndpoints } from "@/lib/endpoints/endpoints";
import { db, type Transaction } from "@/lib/platform/database/client";
import { workspaceScope } from "@/lib/platform/database/scope";
import { newId } from "@/lib/platform/ids";

export async function createWorkspace(
  transaction: Transaction,
  ownerId: string,
  name: string,
): Promise<string> {
  const workspace = await transaction.workspace.create({
    data: { id: newId("ws"), name, memberships: { create: { userId: ownerId, role: "owner" } } },
  });
  return workspace.id;
}

/** After a person left: a workspace with nobody in it goes, and one with no owner passes to its senior member. */
export async function settleWorkspace(workspaceId: string): Promise<void> {
  const scope = workspaceScope(workspaceId);
  const senior = await scope.db.membership.findFirst({ orderBy: [{ role: "desc" }, { createdAt: "asc" }] });
  if (senior) {
    await scope.db.membership.updateMany({ where: { userId: senior.userId }, data: { role: "owner" } });
    return;
  }
  await deleteAllEndpoints(scope);
  await db.workspace.deleteMany({ where: { id: workspaceId } });
}
