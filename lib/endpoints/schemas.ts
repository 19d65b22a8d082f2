import { z } from "zod";
import { mockResponseSchema } from "@/lib/mocks/schemas";
import { nameSchema, timestampSchema } from "@/lib/platform/field-schemas";

export const endpointSchema = z
  .object({
    id: z.string(),
    slug: z.string(),
    name: z.string(),
    url: z.string().meta({ description: "The capture URL." }),
    mockResponse: mockResponseSchema.nullable(),
    requestCount: z.int().meta({ description: "How many requests are stored now." }),
    lastSeq: z.int().meta({ description: "The seq of the latest request, or 0." }),
    lastRequestAt: timestampSchema.nullable(),
    createdAt: timestampSchema,
  })
  .meta({ id: "Endpoint" });
export type Endpoint = z.output<typeof endpointSchema>;

export const endpointInputSchema = z.strictObject({
  name: nameSchema.optional(),
  mockResponse: mockResponseSchema
    .nullable()
    .optional()
    .meta({ description: "Null gives the default, an empty 200." }),
});
export type EndpointInput = z.output<typeof endpointInputSchema>;
