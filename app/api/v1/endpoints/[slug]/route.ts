import { route } from "@/lib/api/route";
import { deleteEndpoint, getEndpoint, updateEndpoint } from "@/lib/endpoints/endpoints";
import { endpointInputSchema, endpointSchema } from "@/lib/endpoints/schemas";

export const GET = route(
  { operationId: "getEndpoint", summary: "Get an endpoint", access: "viewer", response: endpointSchema },
  ({ actor, param }) => getEndpoint(actor.scope, param("slug")),
);

export const PATCH = route(
  {
    operationId: "updateEndpoint",
    summary: "Change the given settings of an endpoint",
    access: "member",
    body: endpointInputSchema,
    response: endpointSchema,
  },
  ({ actor, param, body }) => updateEndpoint(actor.scope, param("slug"), body),
);

export const DELETE = route(
  { operationId: "deleteEndpoint", summary: "Delete an endpoint and its requests", access: "member" },
  ({ actor, param }) => deleteEndpoint(actor.scope, param("slug")),
);
