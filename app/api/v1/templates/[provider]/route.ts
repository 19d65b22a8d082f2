import { parseInput } from "@/lib/api/input";
import { route } from "@/lib/api/route";
import { providerIdSchema } from "@/lib/signatures/schemas";
import { sampleQuerySchema, sampleSchema } from "@/lib/templates/schemas";
import { makeSample } from "@/lib/templates/templates";

export const GET = route(
  {
    operationId: "getTemplate",
    summary: "Get a sample of a provider's event, to edit",
    access: "viewer",
    guests: true,
    query: sampleQuerySchema,
    response: sampleSchema,
  },
  ({ actor, param, query }) =>
    makeSample(actor.scope.workspaceId, parseInput(providerIdSchema, param("provider")), query.event),
);
