import { route } from "@/lib/api/route";
import { compareRequests } from "@/lib/requests/compare";
import { comparisonSchema } from "@/lib/requests/comparison-schema";
import { loadRequest } from "@/lib/requests/requests";

export const GET = route(
  {
    operationId: "compareRequests",
    summary: "List what differs between two requests",
    access: "viewer",
    guests: true,
    response: comparisonSchema,
  },
  async ({ actor: { scope }, param }) =>
    compareRequests(await loadRequest(scope, param("id")), await loadRequest(scope, param("otherId"))),
);
