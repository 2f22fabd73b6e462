import type { Json } from "@/lib/base/json";

export type Reason =
  | "missing"
  | "kill_switch"
  | "disabled"
  | "dep_unmet"
  | "cycle"
  | "holdout"
  | "matched_rule"
  | "default"
  | "unsupported";

/** Made once, when the flag is compiled, and deeply frozen: evaluating allocates no result. */
export interface Evaluation {
  readonly variantKey: string | null;
  /** Null when the reason is `missing`. */
  readonly value: Json;
  readonly reason: Reason;
  readonly ruleId: string | null;
}
