import { route } from "@/lib/api/route";
import { sendTemplateSchema, sentTemplateSchema } from "@/lib/templates/schemas";
import { sendTemplate } from "@/lib/templates/templates";

export const POST = route(
  {
    operationId: "sendTemplate",
    summary: "Send a signed sample to an endpoint or a URL",
    access: "member",
    guests: true,
    body: sendTemplateSchema,
    response: sentTemplateSchema,
  },
  ({ actor, body }) => sendTemplate(actor.scope, body),
);
