import { renewAdapter } from "@/lib/code-adapters/lifecycle";
import { deliver } from "@/lib/deliveries/lane";
import { refreshOnSchedule } from "@/lib/feeds/refresh";
import type { Tasks } from "@/lib/platform/queue/jobs";
import { tickSchedule } from "@/lib/schedules/tick";

export const TASKS: Tasks = { renewAdapter, deliver, tickSchedule, refreshOnSchedule };
