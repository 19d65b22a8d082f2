import { route } from "@/lib/api/route";
import { refreshSource } from "@/lib/feeds/refresh";
import { refreshResultSchema } from "@/lib/feeds/schemas";
import { findFeedSource } from "@/lib/feeds/sources";

export const POST = route(
  {
    operationId: "refreshSource",
    summary: "Ask a source's provider now",
    access: "member",
    response: refreshResultSchema,
  },
  async ({ actor, param }) => refreshSource(await findFeedSource(actor.scope, param("handle"))),
);
