import { route } from "@/lib/api/route";
import { settings } from "@/lib/platform/settings";
import { loadRequest } from "@/lib/requests/requests";
import { replayRequest } from "@/lib/sending/replay";
import { answerSchema, replaySchema } from "@/lib/sending/schemas";

export const POST = route(
  {
    operationId: "replayRequest",
    summary: "Send a request again, as it was or edited, and get the answer",
    access: "member",
    body: replaySchema,
    bodyLimit: () => 2 * settings().HOOKWELL_MAX_BODY + 1024 * 1024,
    response: answerSchema,
  },
  async ({ actor: { scope }, param, body }) =>
    replayRequest(scope, await loadRequest(scope, param("id")), body),
);
