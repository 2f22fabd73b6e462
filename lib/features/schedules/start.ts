import { databaseHealth } from "@/lib/kernel/runtime/health";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { every } from "@/lib/kernel/runtime/timers";
import { advanceSchedules } from "./advance";

const CHECK_MS = 1_000;

export async function startSchedules(runtime: Runtime): Promise<void> {
  every(runtime, "schedules", CHECK_MS, async () => {
    if (databaseHealth(runtime).writable) await advanceSchedules(runtime);
  });
}
