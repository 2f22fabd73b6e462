import type { Scalar } from "@/lib/base/json";
import type { Operator } from "./operators";

/** One test of a context. `conditionSchema` says what each field means. */
export type Condition = {
  attribute: string;
  operator: Operator;
  value?: Scalar | Scalar[];
  caseInsensitive?: boolean;
  negate?: boolean;
  asImported?: boolean;
  lookup?: "unleash";
};
