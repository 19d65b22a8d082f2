import type { Fact } from "./facts";
import type { Failure } from "./schemas";
import type { Scheme, Webhook } from "./scheme";

export interface HandshakeReply {
  statusCode: number;
  headers?: Record<string, string>;
  body?: string;
}

export interface Provider {
  name: string;
  /** What the provider calls the secret or the key. */
  secretName: string;
  scheme: Scheme;
  /** Whether a request looks like this provider's. By default, whether it has the signature's header. */
  detect?: (webhook: Webhook) => unknown;
  eventType?: Fact;
  /** Stays the same when the provider sends an event again. */
  duplicateKey?: Fact;
  /** A value that must be accepted only once, where the signature does not cover the content. */
  nonce?: Fact;
  /** The reply to a handshake whose signature is right. */
  handshake?: (webhook: Webhook, secret: string) => HandshakeReply | undefined;
  /** The reply to a handshake that is sent unsigned. */
  unsignedHandshake?: (
    webhook: Webhook,
    verifyToken: string | undefined,
  ) => HandshakeReply | Failure | undefined;
}

export function jsonReply(value: object): HandshakeReply {
  return { statusCode: 200, headers: { "Content-Type": "application/json" }, body: JSON.stringify(value) };
}

export function textReply(body: string): HandshakeReply {
  return { statusCode: 200, headers: { "Content-Type": "text/plain; charset=utf-8" }, body };
}
