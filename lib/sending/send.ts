import { readContent } from "@/lib/bodies/read";
import type { Scope } from "@/lib/platform/database/scope";
import { ApiError } from "@/lib/platform/errors";
import { sendOutbound, type OutboundRequest } from "@/lib/platform/outbound/client";
import { OutboundError } from "@/lib/platform/outbound/failure";
import { spendAttempt, type RateLimit } from "@/lib/platform/rate-limit";
import { reachOf } from "@/lib/platform/outbound/reach";
import type { Answer, SendOptions } from "./schemas";

const LARGEST_ANSWER = 1024 * 1024;
const SENDS: RateLimit = {
  name: "send",
  attempts: 1200,
  windowSeconds: 60,
  message: "This workspace sends too often.",
};

/** Sends a request that a person asked for, and describes the answer or its absence. */
export async function sendAndDescribe(
  { workspaceId }: Scope,
  request: Omit<OutboundRequest, "url">,
  { url, followRedirects, timeoutMs }: SendOptions,
): Promise<Answer> {
  const limits = { reach: await reachOf(workspaceId), timeoutMs, followRedirects, maxBytes: LARGEST_ANSWER };
  await spendAttempt(SENDS, workspaceId);
  const startedAt = performance.now();
  const elapsed = (): number => Math.round(performance.now() - startedAt);
  try {
    const answer = await sendOutbound({ ...request, url }, limits);
    const durationMs = elapsed();
    const { text = null } = await readContent(answer, LARGEST_ANSWER);
    return { ...answer, durationMs, body: text, bodyBase64: answer.body.toString("base64") };
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    if (error.isRefused)
      throw new ApiError(400, "address_refused", error.message, { fields: { url: error.message } });
    return { url, durationMs: elapsed(), error: error.message };
  }
}
