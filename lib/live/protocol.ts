import { z } from "zod";
import type { ErrorBody } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/field-schemas";
import { seqSchema, type RequestRow } from "@/lib/requests/schemas";

export const subscribeSchema = z.object({
  slug: idSchema,
  after: seqSchema.nullish(),
});

/** `after` is where the feed starts: the caller's own, or the endpoint's latest seq. */
export type SubscribeAnswer = { ok: true; after: number } | ({ ok: false } & ErrorBody);

export interface ClientEvents {
  subscribe: (
    input: z.input<typeof subscribeSchema>,
    acknowledge?: (answer: SubscribeAnswer) => void,
  ) => void;
  unsubscribe: (input: { slug: string }, acknowledge?: () => void) => void;
}

export interface ServerEvents {
  requests: (rows: RequestRow[]) => void;
  /** One of the workspace's lists has changed, such as "events". At most a few times a second. */
  changed: (event: { list: string }) => void;
  requestsDeleted: (event: { slug: string }) => void;
  /** The endpoint's settings changed, or it was deleted. */
  endpointChanged: (event: { slug: string }) => void;
}
