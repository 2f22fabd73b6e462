import type { Runtime } from "../runtime/runtime";

// PLACEHOLDER
export async function startSchedules(_runtime: Runtime): Promise<void> {}
