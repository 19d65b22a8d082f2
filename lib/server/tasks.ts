import { renewAdapter } from "@/lib/code-adapters/lifecycle";
import type { Tasks } from "@/lib/platform/queue/jobs";

export const TASKS: Tasks = { renewAdapter };
