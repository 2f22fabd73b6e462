import type { Rule } from "@/lib/engine/snapshot/rule-schema";

/** Gives rules the priorities that make them be tried in this order, with room between for the API's users. */
export function prioritise(rules: readonly Rule[]): Rule[] {
  return rules.map((rule, index) => ({ ...rule, priority: (rules.length - index) * 10 }));
}
