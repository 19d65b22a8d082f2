import { z } from "zod";
import { timestampSchema } from "@/lib/platform/field-schemas";
import { headerListSchema } from "@/lib/platform/headers";
import { pageQuerySchema } from "@/lib/platform/paging";

const verificationSchema = z.object({ status: z.enum(["none", "valid", "invalid"]) });

export const requestRowSchema = z
  .object({
    id: z.string(),
    endpointSlug: z.string(),
    seq: z.int().meta({ description: "Counts 1, 2, 3 on each endpoint." }),
    method: z.string(),
    path: z.string().meta({ description: "The undecoded text after the slug." }),
    rawQuery: z.string().meta({ description: "The undecoded text after the question mark." }),
    contentType: z.string().nullable(),
    size: z.int(),
    ip: z.string(),
    receivedAt: timestampSchema,
    verification: verificationSchema,
    response: z.object({ statusCode: z.int() }),
  })
  .meta({ id: "RequestRow" });
export type RequestRow = z.output<typeof requestRowSchema>;

export const replySchema = z.object({
  statusCode: z.int(),
  interimStatusCode: z
    .int()
    .optional()
    .meta({ description: "A 1xx that was sent ahead of the final status." }),
  headers: headerListSchema,
  body: z.string(),
  delayMs: z.int(),
});
export type Reply = z.output<typeof replySchema>;

export const capturedRequestSchema = requestRowSchema
  .extend({
    target: z.string().meta({ description: "Path and query as they stood in the request line." }),
    url: z.string().meta({ description: "The target on the public URL." }),
    httpVersion: z.string(),
    headers: headerListSchema,
    response: replySchema,
  })
  .meta({ id: "Request" });
export type CapturedRequest = z.output<typeof capturedRequestSchema>;

export const seqSchema = z.coerce.number().int().min(0);

export const requestListQuerySchema = pageQuerySchema.extend({
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, "Pass the nextCursor of the previous page.")
    .optional(),
  after: seqSchema.optional().meta({ description: "Lists the requests after this seq, oldest first." }),
});
export type RequestListQuery = z.output<typeof requestListQuerySchema>;
