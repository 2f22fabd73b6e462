import { databaseHealth } from "../runtime/health";
import type { Runtime } from "../runtime/runtime";
import { every } from "../runtime/timers";
import { advanceSchedules } from "./advance";

const CHECK_MS = 1_000;

export async function startSchedules(runtime: Runtime): Promise<void> {
  every(runtime, "schedules", CHECK_MS, async () => {
    if (databaseHealth(runtime).writable) await advanceSchedules(runtime);
  });
}
