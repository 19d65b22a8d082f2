import { route } from "@/lib/api/route";
import { usageSchema } from "@/lib/plans/schemas";
import { getWorkspacePlan } from "@/lib/plans/usage";

export const GET = route(
  {
    operationId: "getUsage",
    summary: "Get the workspace's plan and how much of it is used",
    access: "viewer",
    guests: true,
    response: usageSchema,
  },
  ({ actor }) => getWorkspacePlan(actor.scope.workspaceId),
);
