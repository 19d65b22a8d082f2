import type { Scope } from "@/lib/platform/database/scope";
import { withoutHeaders } from "@/lib/platform/headers";
import { forwardedTarget } from "@/lib/platform/outbound/forwarding";
import type { ReceivedRequest } from "@/lib/platform/received-request";
import type { Answer, Replay } from "./schemas";
import { sendAndDescribe } from "./send";

function editedBody({ body, bodyBase64 }: Replay): Buffer | undefined {
  if (body !== undefined) return Buffer.from(body);
  return bodyBase64 === undefined ? undefined : Buffer.from(bodyBase64, "base64");
}

/** Sends a captured request again. What the replay does not name goes as it came. */
export function replayRequest(scope: Scope, original: ReceivedRequest, replay: Replay): Promise<Answer> {
  const rawQuery = replay.rawQuery === undefined ? original.rawQuery : replay.rawQuery || null;
  // Text in place of a compressed body is not compressed.
  const keptHeaders = withoutHeaders(original.headers, replay.body === undefined ? [] : ["content-encoding"]);
  const request = {
    method: replay.method ?? original.method,
    target: forwardedTarget(replay.url, { path: replay.path ?? original.path, rawQuery }),
    headers: replay.headers ?? keptHeaders,
    body: editedBody(replay) ?? original.body,
  };
  return sendAndDescribe(scope, request, replay);
}
