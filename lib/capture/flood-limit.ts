import { LRUCache } from "lru-cache";

const BURST = 200;
const REFILL_MS = 10_000;
const BYTES_PER_UNIT = 256 * 1024;

/** Bounds what strangers can make an endpoint store: 200 requests at once, then 6 a minute. Large ones count as several. */
export class FloodLimit {
  /** When each endpoint's allowance will be whole again. */
  private readonly wholeAt = new LRUCache<string, number>({ max: 100_000 });

  admits(endpointId: string, bytes: number): boolean {
    const now = Date.now();
    const from = Math.max(now, this.wholeAt.get(endpointId) ?? 0);
    if (from - now > (BURST - 1) * REFILL_MS) return false;
    this.wholeAt.set(endpointId, from + REFILL_MS * Math.max(1, Math.ceil(bytes / BYTES_PER_UNIT)));
    return true;
  }
}
