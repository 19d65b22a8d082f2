import { findAccount } from "@/lib/accounts/accounts";
import { readChats } from "@/lib/accounts/chats";
import { chatPageQuerySchema, chatSchema } from "@/lib/accounts/schemas";
import { route } from "@/lib/api/route";
import { directiveOf, withCacheHeaders } from "@/lib/cache/directive";
import { cachedPageSchema } from "@/lib/cache/schemas";

export const GET = route(
  {
    operationId: "listChats",
    summary: "Read an account's chats through the cache",
    access: "viewer",
    query: chatPageQuerySchema,
    response: cachedPageSchema(chatSchema),
  },
  async ({ actor, param, query, request, headers }) =>
    withCacheHeaders(
      headers,
      await readChats(await findAccount(actor.scope, param("id")), query, directiveOf(request)),
    ),
);
