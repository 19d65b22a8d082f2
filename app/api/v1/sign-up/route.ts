import { route } from "@/lib/api/route";
import { signUpSchema, userSchema } from "@/lib/people/schemas";
import { signUp } from "@/lib/people/sign-up";

export const POST = route(
  {
    operationId: "signUp",
    summary: "Create an account, with an invitation or while sign-up is open",
    access: "public",
    body: signUpSchema,
    response: userSchema,
    status: 201,
  },
  ({ body, ip }) => signUp(body, ip),
);
