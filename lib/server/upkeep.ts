import { removeExpiredNonces } from "@/lib/endpoint-auth/nonces";
import { removeExpiredEndpoints } from "@/lib/endpoints/endpoints";
import { removeIdleCounters } from "@/lib/mocks/counters";
import { removeIdleGuests } from "@/lib/people/guests";
import { removeExpiredSessions } from "@/lib/people/sessions";
import { logger } from "@/lib/platform/logger";
import { removeEndedRateLimits } from "@/lib/platform/rate-limit";
import { removeRequestsPastRetention } from "@/lib/requests/retention";
import { countNewTraffic, removeOldTraffic } from "@/lib/traffic/count";
import { removeExpiredInvitations } from "@/lib/workspaces/invitations";

const INTERVAL_MS = 60_000;

/** Each chore is safe to run on several nodes at once, and to interrupt. */
const CHORES = [
  countNewTraffic,
  removeExpiredEndpoints,
  removeRequestsPastRetention,
  removeIdleGuests,
  removeExpiredSessions,
  removeExpiredInvitations,
  removeEndedRateLimits,
  removeIdleCounters,
  removeExpiredNonces,
  removeOldTraffic,
];

export function startUpkeep(): () => void {
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function run(): Promise<void> {
    for (const chore of CHORES) {
      await chore().catch((err: unknown) => stopped || logger.warn({ err }, "An upkeep chore failed"));
      if (stopped) return;
    }
    timer = setTimeout(() => void run(), INTERVAL_MS);
  }

  void run();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
