import { unavailable, type ApiError } from "@/lib/platform/errors";

/** Requests above this size count as large, for memory and for the write queue. */
export const LARGE_REQUEST_BYTES = 256 * 1024;
/** Large requests leave the rest of the budget to small ones, so they cannot shut other senders out. */
const LARGE_SHARE = 0.75;

export interface Lease {
  take: (bytes: number) => ApiError | undefined;
  release: () => void;
}

/**
 * Bounds the bytes that are being read or wait for their commit. Bytes count as they arrive,
 * so a sender cannot hold memory by only announcing a size.
 */
export class MemoryBudget {
  private used = 0;

  constructor(private readonly totalBytes: number) {}

  lease(): Lease {
    let held = 0;
    return {
      take: (bytes) => {
        const limit = held + bytes > LARGE_REQUEST_BYTES ? this.totalBytes * LARGE_SHARE : this.totalBytes;
        if (this.used + bytes > limit)
          return unavailable("The capture queue is full. Nothing was stored; send it again.");
        held += bytes;
        this.used += bytes;
        return undefined;
      },
      release: () => {
        this.used -= held;
        held = 0;
      },
    };
  }
}
