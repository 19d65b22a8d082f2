import { useInfiniteQuery, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import type { UseInfiniteQueryResult, UseMutationResult, UseQueryResult } from "@tanstack/react-query";
import { toast } from "sonner";
import type { Page } from "@/lib/platform/paging";
import { api, withQuery } from "./client";

/** A query's key is its path in segments, so refreshing "/endpoints" also refreshes each endpoint. */
export function keyOf(path: string): string[] {
  return path.split(/[/?]/).slice(1);
}

export function useResource<Resource>(path: string): UseQueryResult<Resource> {
  return useQuery({ queryKey: keyOf(path), queryFn: () => api<Resource>("GET", path) });
}

export function useList<Row>(path: string): UseInfiniteQueryResult<Row[]> {
  return useInfiniteQuery({
    queryKey: [...keyOf(path), "list"],
    queryFn: ({ pageParam }) => api<Page<Row>>("GET", withQuery(path, { limit: 100, cursor: pageParam })),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextCursor,
    select: ({ pages }) => pages.flatMap((page) => page.data),
  });
}

export function useRefresh(): (path: string) => Promise<void> {
  const queryClient = useQueryClient();
  return (path) => queryClient.invalidateQueries({ queryKey: keyOf(path) });
}

/** A change made by a button, with its failure shown as a toast. Forms show theirs beside the fields. */
export function useAction<Input = void>(
  act: (input: Input) => Promise<unknown>,
  refreshes?: string,
): UseMutationResult<unknown, Error, Input> {
  const refresh = useRefresh();
  return useMutation({
    mutationFn: act,
    onSuccess: () => refreshes && refresh(refreshes),
    onError: (error) => toast.error(error.message),
  });
}
