import { toMe } from "@/lib/api/actor";
import { route } from "@/lib/api/route";
import { meSchema, updateMeSchema } from "@/lib/people/schemas";
import { updateUser } from "@/lib/people/users";

export const GET = route(
  {
    operationId: "getMe",
    summary: "Get the caller and their workspace",
    access: "viewer",
    response: meSchema,
  },
  ({ actor }) => toMe(actor),
);

export const PATCH = route(
  {
    operationId: "updateMe",
    summary: "Change your name",
    access: "viewer",
    body: updateMeSchema,
    response: meSchema,
  },
  async ({ actor, body }) => toMe({ ...actor, user: await updateUser(actor.user.id, body) }),
);
