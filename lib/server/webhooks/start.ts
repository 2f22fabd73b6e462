import type { Runtime } from "../runtime/runtime";

// PLACEHOLDER
export async function startWebhooks(_runtime: Runtime): Promise<void> {}
