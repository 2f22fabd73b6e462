import type { Runtime } from "../runtime/runtime";

// PLACEHOLDER
export async function startInsight(_runtime: Runtime): Promise<void> {}
