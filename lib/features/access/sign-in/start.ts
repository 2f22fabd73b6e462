import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { sessionSecret } from "../session-secret";
import { accessSettings } from "../settings";
import { addFirstAdmin } from "./setup";

export async function startAccess(runtime: Runtime): Promise<void> {
  const { firstAdmin } = accessSettings(runtime);
  await sessionSecret(runtime);
  if (firstAdmin) await addFirstAdmin(runtime, { ...firstAdmin, name: "" });
}
