import { deleteModel, getModel, updateModel } from "@/lib/agents/models";
import { modelInputSchema, modelSchema } from "@/lib/agents/schemas";
import { route } from "@/lib/api/route";

export const GET = route(
  { operationId: "getModel", summary: "Get a model", access: "viewer", response: modelSchema },
  ({ actor, param }) => getModel(actor.scope, param("id")),
);

export const PATCH = route(
  {
    operationId: "updateModel",
    summary: "Change the given settings of a model",
    access: "member",
    body: modelInputSchema.partial(),
    response: modelSchema,
  },
  ({ actor, param, body }) => updateModel(actor, param("id"), body),
);

export const DELETE = route(
  { operationId: "deleteModel", summary: "Delete a model that no agent uses", access: "member" },
  ({ actor, param }) => deleteModel(actor.scope, param("id")),
);
