import type { Arrival } from "@/lib/platform/arrivals";
import { withoutOwnCookies } from "@/lib/platform/cookies";
import type { HeaderList } from "@/lib/platform/headers";
import { pathAndQueryOf, type ReceivedRequest } from "@/lib/platform/received-request";

export const CAPTURE_PREFIX = "/w/";

export interface IncomingRequest extends ReceivedRequest {
  /** The public URL, which some providers sign. */
  url: string;
  httpVersion: string;
  contentType: string | undefined;
}

export interface CaptureTarget {
  slug: string;
  path: string;
  rawQuery: string | null;
}

/** Cuts `/w/{slug}{path}?{query}` apart without decoding or normalising anything. */
export function parseTarget(url: string): CaptureTarget {
  const queryAt = url.indexOf("?");
  const beforeQuery = url.slice(CAPTURE_PREFIX.length, queryAt < 0 ? undefined : queryAt);
  const pathAt = beforeQuery.indexOf("/");
  return {
    slug: pathAt < 0 ? beforeQuery : beforeQuery.slice(0, pathAt),
    path: pathAt < 0 ? "" : beforeQuery.slice(pathAt),
    rawQuery: queryAt < 0 ? null : url.slice(queryAt + 1),
  };
}

function headersAsSent(rawHeaders: string[]): HeaderList {
  const headers: HeaderList = [];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index] ?? "";
    const value = rawHeaders[index + 1] ?? "";
    const kept = name.length === 6 && name.toLowerCase() === "cookie" ? withoutOwnCookies(value) : value;
    if (kept || !value) headers.push([name, kept]);
  }
  return headers;
}

export function toIncomingRequest(
  { message, ip }: Arrival,
  endpointUrl: string,
  target: CaptureTarget,
  body: Buffer,
): IncomingRequest {
  return {
    method: message.method ?? "GET",
    url: endpointUrl + pathAndQueryOf(target),
    path: target.path,
    rawQuery: target.rawQuery,
    httpVersion: message.httpVersion,
    headers: headersAsSent(message.rawHeaders),
    contentType: message.headers["content-type"],
    body,
    ip,
    receivedAt: Date.now(),
  };
}
