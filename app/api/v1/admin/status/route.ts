import { route } from "@/lib/api/route";
import { serverStatusSchema } from "@/lib/status/schemas";
import { readStatus } from "@/lib/status/status";

export const GET = route(
  {
    operationId: "getServerStatus",
    summary: "Get the database's size, the queue's depth and the nodes",
    access: "admin",
    response: serverStatusSchema,
  },
  () => readStatus(),
);
