import { renewAdapter } from "@/lib/code-adapters/lifecycle";
import { deliver } from "@/lib/deliveries/lane";
import type { Tasks } from "@/lib/platform/queue/jobs";
import { tickSchedule } from "@/lib/schedules/tick";

export const TASKS: Tasks = { renewAdapter, deliver, tickSchedule };
