import { z } from "zod";
import { findAccount } from "@/lib/accounts/accounts";
import { newPhoneUrl } from "@/lib/accounts/sandbox-phone";
import { route } from "@/lib/api/route";

export const POST = route(
  {
    operationId: "openSandboxPhone",
    summary: "Get a new address for a sandbox account's phone",
    access: "member",
    response: z.object({ phoneUrl: z.string() }),
  },
  async ({ actor, param }) => newPhoneUrl(await findAccount(actor.scope, param("id"))),
);
