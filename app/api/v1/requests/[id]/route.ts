import { route } from "@/lib/api/route";
import { getRequest } from "@/lib/requests/requests";
import { capturedRequestSchema } from "@/lib/requests/schemas";

export const GET = route(
  {
    operationId: "getRequest",
    summary: "Get a request and the reply it was given",
    access: "viewer",
    response: capturedRequestSchema,
  },
  ({ actor, param }) => getRequest(actor.scope, param("id")),
);
