import { route } from "@/lib/api/route";
import { directiveOf, withCacheHeaders } from "@/lib/cache/directive";
import { cachedPageSchema } from "@/lib/cache/schemas";
import { findFeed } from "@/lib/feeds/feeds";
import { readPosts } from "@/lib/feeds/posts";
import { postQuerySchema, postSchema } from "@/lib/feeds/schemas";

export const GET = route(
  {
    operationId: "listFeedPosts",
    summary: "Read a feed's posts through the cache, newest first",
    access: "viewer",
    query: postQuerySchema,
    response: cachedPageSchema(postSchema),
  },
  async ({ actor, param, query, request, headers }) =>
    withCacheHeaders(
      headers,
      await readPosts((await findFeed(actor.scope, param("handle"))).sources, query, directiveOf(request)),
    ),
);
