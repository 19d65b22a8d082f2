import { route } from "@/lib/api/route";
import { findEndpoint } from "@/lib/endpoints/lookup";
import { pageSchema } from "@/lib/platform/paging";
import { listRequests } from "@/lib/requests/list";
import { requestListQuerySchema, requestRowSchema } from "@/lib/requests/schemas";

export const GET = route(
  {
    operationId: "listRequests",
    summary: "List an endpoint's requests, newest first",
    access: "viewer",
    query: requestListQuerySchema,
    response: pageSchema(requestRowSchema),
  },
  async ({ actor, param, query }) =>
    listRequests(actor.scope, await findEndpoint(actor.scope, param("slug")), query),
);
