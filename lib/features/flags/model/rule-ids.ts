import type { Rule } from "@/lib/engine/snapshot/rule-schema";

/** `getRandomValues`, unlike `randomUUID`, is there on pages served over plain HTTP. */
export function newRuleId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(5)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}

/**
 * A rule without an id takes the id of the stored rule at the same position, if that is free. The id decides buckets,
 * so repeating a write moves nobody.
 */
export function withRuleIds(rules: readonly Rule[], stored: readonly Rule[]): Rule[] {
  const taken = new Set(rules.map((rule) => rule.id));
  return rules.map((rule, index) => {
    if (rule.id) return rule;
    const inherited = stored[index]?.id;
    return { ...rule, id: inherited && !taken.has(inherited) ? inherited : newRuleId() };
  });
}
