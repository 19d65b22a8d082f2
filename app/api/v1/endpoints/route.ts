import { route } from "@/lib/api/route";
import { createEndpoint, listEndpoints } from "@/lib/endpoints/endpoints";
import { endpointInputSchema, endpointSchema } from "@/lib/endpoints/schemas";
import { pageQuerySchema, pageSchema } from "@/lib/platform/paging";

export const GET = route(
  {
    operationId: "listEndpoints",
    summary: "List endpoints, newest first",
    access: "viewer",
    query: pageQuerySchema,
    response: pageSchema(endpointSchema),
  },
  ({ actor, query }) => listEndpoints(actor.scope, query),
);

export const POST = route(
  {
    operationId: "createEndpoint",
    summary: "Create an endpoint",
    access: "member",
    body: endpointInputSchema,
    response: endpointSchema,
    status: 201,
  },
  ({ actor, body }) => createEndpoint(actor.scope, body),
);
