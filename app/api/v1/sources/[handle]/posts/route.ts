import { route } from "@/lib/api/route";
import { directiveOf, withCacheHeaders } from "@/lib/cache/directive";
import { cachedPageSchema } from "@/lib/cache/schemas";
import { readPosts } from "@/lib/feeds/posts";
import { postQuerySchema, postSchema } from "@/lib/feeds/schemas";
import { findFeedSource } from "@/lib/feeds/sources";

export const GET = route(
  {
    operationId: "listSourcePosts",
    summary: "Read a source's posts through the cache, newest first",
    access: "viewer",
    query: postQuerySchema,
    response: cachedPageSchema(postSchema),
  },
  async ({ actor, param, query, request, headers }) =>
    withCacheHeaders(
      headers,
      await readPosts([await findFeedSource(actor.scope, param("handle"))], query, directiveOf(request)),
    ),
);
