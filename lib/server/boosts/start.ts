import type { Runtime } from "../runtime/runtime";

// PLACEHOLDER
export async function startBoosts(_runtime: Runtime): Promise<void> {}
