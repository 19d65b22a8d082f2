import { route } from "@/lib/api/route";
import { retryDelivery } from "@/lib/deliveries/deliveries";
import { deliverySchema } from "@/lib/deliveries/schemas";

export const POST = route(
  {
    operationId: "retryDelivery",
    summary: "Send a delivery again now",
    access: "member",
    response: deliverySchema,
  },
  ({ actor, param }) => retryDelivery(actor.scope, param("id")),
);
