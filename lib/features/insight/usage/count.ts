import { LIMITS } from "@/lib/base/limits";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { usageStore } from "./store";

/** Stands for a caller that names no service, such as a script that evaluates through the API. */
const UNNAMED_SERVICE = "unnamed";

/** Counts reads of a flag, in memory and at the cost of a few map look-ups. `variant` is null if there is no such flag. */
export function countEvaluation(
  runtime: Runtime,
  environment: string,
  service: string | null | undefined,
  flag: string,
  variant: string | null,
  count = 1,
): void {
  // No flag could ever have such a key or variant.
  if (flag === "" || flag.length > LIMITS.keyLength || (variant?.length ?? 0) > LIMITS.keyLength) return;
  const { served, missed } = usageStore(runtime);
  const reader = service ? service.slice(0, LIMITS.nameLength) : UNNAMED_SERVICE;
  (variant === null ? missed : served).add(environment, reader, flag, variant, count);
}
