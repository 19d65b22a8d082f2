import { route } from "@/lib/api/route";
import { changePassword } from "@/lib/people/password-sign-in";
import { changePasswordSchema } from "@/lib/people/schemas";

export const POST = route(
  {
    operationId: "changePassword",
    summary: "Change your password, which ends all your sign-ins",
    access: "viewer",
    body: changePasswordSchema,
  },
  ({ actor, body, ip }) => changePassword(actor, body, ip),
);
