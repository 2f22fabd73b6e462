import { withGuard } from "@/lib/engine/bucketing/guard";
import { withConditionsToServe } from "@/lib/engine/conditions/trim";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import type { Flag } from "./flag";
import { flagEnvironment } from "./flag-environment";

/** The flag as an environment's services see it, or null if they do not. */
export function projectFlag(flag: Flag, environment: string): SnapshotFlag | null {
  if (flag.archived) return null;
  const { enabled, killSwitch, defaultVariantKey, dependsOn, holdoutId, rules } = flagEnvironment(
    flag,
    environment,
  );
  return {
    key: flag.key,
    type: flag.type,
    clientVisible: flag.clientVisible,
    variants: flag.variants.map(({ key, value }) => ({ key, value })),
    ...(flag.floatValues && { floatValues: true }),
    defaultVariantKey: flag.defaultVariantKey,
    enabled,
    killSwitch,
    environmentDefaultVariantKey: defaultVariantKey,
    dependsOn,
    holdoutId,
    rules: rules.map(({ description, ...rule }) => withGuard(withConditionsToServe(rule))),
  };
}
