import { z } from "zod";
import type { FieldErrors } from "./errors";

export const MIN_PASSWORD_LENGTH = 8;

export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(254, "Use at most 254 characters.")
  .regex(/^[^\s@\p{Cc}\p{Cs}]+@[^\s@\p{Cc}\p{Cs}]+$/u, "Enter an email address, such as name@example.com.");

export const passwordSchema = z
  .string()
  .min(MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(1024, "Use at most 1024 characters.");

export const nameSchema = z
  .string()
  .trim()
  .min(1, "Enter a name.")
  .max(100, "Use at most 100 characters.")
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "Use one line of text, without control characters.");

export const timestampSchema = z.string().meta({ format: "date-time" });

/** The first problem of each field, keyed by its dotted path. */
export function fieldErrorsOf(error: z.ZodError): FieldErrors {
  const fields = new Map<string, string>();
  for (const issue of error.issues.slice(0, 50)) {
    const isUnknown = issue.code === "unrecognized_keys";
    const path = [...issue.path, ...(isUnknown ? issue.keys.slice(0, 1) : [])].join(".");
    const message = isUnknown ? "Unknown field." : issue.message;
    if (!fields.has(path)) fields.set(path, /[.?]$/.test(message) ? message : `${message}.`);
  }
  return Object.fromEntries(fields);
}
