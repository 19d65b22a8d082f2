import { roomForABody } from "@/lib/api/input";
import { route } from "@/lib/api/route";
import { loadRequest } from "@/lib/requests/requests";
import { replayRequest } from "@/lib/sending/replay";
import { answerSchema, replaySchema } from "@/lib/sending/schemas";

export const POST = route(
  {
    operationId: "replayRequest",
    summary: "Send a request again, as it was or edited, and get the answer",
    access: "member",
    body: replaySchema,
    bodyLimit: roomForABody,
    response: answerSchema,
  },
  async ({ actor: { scope }, param, body }) =>
    replayRequest(scope, await loadRequest(scope, param("id")), body),
);
