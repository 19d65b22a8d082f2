import { LRUCache } from "lru-cache";
import { Gate } from "@/lib/endpoint-auth/gate";
import type { StoredMethod } from "@/lib/endpoint-auth/stored";
import { captureUrl, couldBeSlug } from "@/lib/endpoints/slugs";
import { Mock } from "@/lib/mocks/mock";
import type { Rule } from "@/lib/mocks/rule-schema";
import type { MockResponse } from "@/lib/mocks/schemas";
import { db } from "@/lib/platform/database/client";
import {
  CHANNELS,
  isListening,
  onNotification,
  onNotificationGap,
} from "@/lib/platform/database/notifications";
import { settings } from "@/lib/platform/settings";
import { withinTime } from "@/lib/platform/time-limit";

const LOOKUP_LIMIT_MS = 8000;
const LARGEST_GUEST_BODY = 1024 * 1024;

/** What capture needs to know of an endpoint. */
export interface CaptureEndpoint {
  id: string;
  workspaceId: string;
  expiresAt: Date | null;
  maxBody: number;
  hasQuota: boolean;
  mock: Mock;
  url: string;
  /** Unset without authentication. */
  gate: Gate | undefined;
  enforces: boolean;
}

async function load(slug: string): Promise<CaptureEndpoint | undefined> {
  const lookup = db.endpoint.findUnique({
    where: { slug },
    include: { workspace: { include: { plan: true } } },
  });
  const row = await withinTime(lookup, LOOKUP_LIMIT_MS);
  if (!row) return undefined;
  const auth = row.auth as StoredMethod[];
  return {
    id: row.id,
    workspaceId: row.workspaceId,
    expiresAt: row.expiresAt,
    url: captureUrl(slug),
    gate: auth.length > 0 ? new Gate(row.id, auth) : undefined,
    enforces: row.authMode === "enforce",
    maxBody: Math.min(settings().HOOKWELL_MAX_BODY, row.workspace.isGuest ? LARGEST_GUEST_BODY : Infinity),
    hasQuota: row.workspace.plan.requestLimit !== null,
    mock: new Mock(row.rules as Rule[], row.mockResponse as MockResponse | null),
  };
}

/** Endpoints by slug. An entry is dropped when any node changes it, and all are while changes cannot be heard. */
export class EndpointCache {
  private readonly slugsById = new Map<string, string>();
  private readonly loading = new Map<string, Promise<CaptureEndpoint | undefined>>();
  private readonly loaded = new LRUCache<string, CaptureEndpoint>({
    max: 10_000,
    dispose: (endpoint) => this.slugsById.delete(endpoint.id),
  });

  constructor() {
    onNotification(CHANNELS.endpointChanged, (id) => {
      this.loaded.delete(this.slugsById.get(id) ?? "");
      this.loading.clear();
    });
    const forgetAll = (): void => {
      this.loaded.clear();
      this.loading.clear();
    };
    onNotification(CHANNELS.plansChanged, forgetAll);
    onNotificationGap(forgetAll);
  }

  get(slug: string): CaptureEndpoint | undefined | Promise<CaptureEndpoint | undefined> {
    return (
      this.loaded.get(slug) ?? this.loading.get(slug) ?? (couldBeSlug(slug) ? this.fetch(slug) : undefined)
    );
  }

  private async fetch(slug: string): Promise<CaptureEndpoint | undefined> {
    const lookup = load(slug);
    this.loading.set(slug, lookup);
    try {
      const endpoint = await lookup;
      // A change during the lookup emptied `loading`; what was read may be older than it.
      if (endpoint && this.loading.get(slug) === lookup && isListening()) {
        this.loaded.set(slug, endpoint);
        this.slugsById.set(endpoint.id, slug);
      }
      return endpoint;
    } finally {
      if (this.loading.get(slug) === lookup) this.loading.delete(slug);
    }
  }
}
