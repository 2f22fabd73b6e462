import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { liveSecrets } from "./live-secrets";

export function startSigning(runtime: Runtime): Promise<void> {
  return liveSecrets(runtime).loadOrFail();
}
