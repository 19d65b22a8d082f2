import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useMemo, useSyncExternalStore } from "react";
import { keyOf } from "@/components/api/queries";
import { RequestFeed, type FeedState } from "./request-feed";

export function useRequestFeed(slug: string): [FeedState, RequestFeed] {
  const queryClient = useQueryClient();
  const feed = useMemo(
    () =>
      new RequestFeed(
        slug,
        () => void queryClient.invalidateQueries({ queryKey: keyOf(`/endpoints/${slug}`) }),
      ),
    [slug, queryClient],
  );
  useEffect(() => {
    void feed.start();
    return () => feed.stop();
  }, [feed]);
  return [useSyncExternalStore(feed.subscribe, feed.getState, feed.getState), feed];
}
