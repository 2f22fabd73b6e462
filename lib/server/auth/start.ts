import type { Runtime } from "../runtime/runtime";

// PLACEHOLDER
export async function startAccess(_runtime: Runtime): Promise<void> {}

/** PLACEHOLDER: the one-time link that creates the first admin, or null once there is one. `dimmer serve` prints it. */
export async function setupLink(_runtime: Runtime): Promise<string | null> {
  return null;
}
