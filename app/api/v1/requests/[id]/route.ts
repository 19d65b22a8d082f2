import { route } from "@/lib/api/route";
import { getDiagnosedRequest } from "@/lib/endpoint-auth/recheck";
import { deleteRequest } from "@/lib/requests/requests";
import { capturedRequestSchema } from "@/lib/requests/schemas";

export const GET = route(
  {
    operationId: "getRequest",
    summary: "Get a request and the reply it was given",
    access: "viewer",
    guests: true,
    response: capturedRequestSchema,
  },
  ({ actor, param }) => getDiagnosedRequest(actor.scope, param("id")),
);

export const DELETE = route(
  { operationId: "deleteRequest", summary: "Delete a request", access: "member", guests: true },
  ({ actor, param }) => deleteRequest(actor.scope, param("id")),
);
