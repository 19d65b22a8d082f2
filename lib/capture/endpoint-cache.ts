import { LRUCache } from "lru-cache";
import { couldBeSlug } from "@/lib/endpoints/slugs";
import type { MockResponse } from "@/lib/mocks/schemas";
import { db } from "@/lib/platform/database/client";
import {
  CHANNELS,
  isListening,
  onNotification,
  onNotificationGap,
} from "@/lib/platform/database/notifications";
import { withinTime } from "@/lib/platform/time-limit";

const LOOKUP_LIMIT_MS = 8000;

/** What capture needs to know of an endpoint. */
export interface CaptureEndpoint {
  id: string;
  expiresAt: Date | null;
  mockResponse: MockResponse | null;
}

async function load(slug: string): Promise<CaptureEndpoint | undefined> {
  const row = await withinTime(db.endpoint.findUnique({ where: { slug } }), LOOKUP_LIMIT_MS);
  return row
    ? { id: row.id, expiresAt: row.expiresAt, mockResponse: row.mockResponse as MockResponse | null }
    : undefined;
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
    onNotificationGap(() => {
      this.loaded.clear();
      this.loading.clear();
    });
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
