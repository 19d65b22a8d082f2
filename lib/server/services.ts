import { keepConnected } from "@/lib/accounts/keeper";
import { runIntent } from "@/lib/accounts/linking";
import { createAdminFromSettings, setupLink } from "@/lib/people/first-admin";
import { cookieSecret } from "@/lib/people/session-cookie";
import { setAppFolder } from "@/lib/platform/app-folder";
import { openDatabase } from "@/lib/platform/database/open";
import { say } from "@/lib/platform/logger";
import { holdRows } from "@/lib/platform/queue/holder";
import { startWorker } from "@/lib/platform/queue/worker";
import { settings } from "@/lib/platform/settings";
import { shared } from "@/lib/platform/shared";
import { TASKS } from "./tasks";
import { startUpkeep } from "./upkeep";

const state = shared("services", () => ({ started: false }));

export function servicesStarted(): boolean {
  return state.started;
}

/** Starts all that is not HTTP. Returns the function that stops it. */
export async function startServices(appFolder: string): Promise<() => Promise<void>> {
  state.started = true;
  // next-auth takes its base URL from nowhere else.
  process.env.NEXTAUTH_URL = settings().PUBLIC_URL;
  // Fails now, and not at the first sign-in, when the secret cannot be kept.
  cookieSecret();
  setAppFolder(appFolder);
  const closeDatabase = await openDatabase();
  await createAdminFromSettings();
  const stopUpkeep = startUpkeep();
  const stopWorker = startWorker(TASKS);
  const stopHolding = [holdRows("link_intents", runIntent), holdRows("linked_accounts", keepConnected)];
  return async () => {
    await Promise.all([stopUpkeep, stopWorker, ...stopHolding].map((stop) => stop()));
    await closeDatabase();
  };
}

export async function sayReady(): Promise<void> {
  const link = await setupLink();
  say(`Hookwell is ready at ${settings().PUBLIC_URL}`);
  if (link) say(`Create the first admin with this one-time link: ${link}`);
}
