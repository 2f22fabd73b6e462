export const RULE_HOLDERS = ["flag", "segment", "logger", "group", "boost"] as const;
export type RuleHolder = (typeof RULE_HOLDERS)[number];

export const WARNING_CODES = ["unknown_attribute", "shadowed", "no_match", "flag_off"] as const;

/** A likely mistake in a change. It never stops a write. Each name is one word, so the API sends it as it is. */
export interface RuleWarning {
  code: (typeof WARNING_CODES)[number];
  kind: RuleHolder;
  key: string;
  /** Null for a segment, which is the same in every environment. */
  environment: string | null;
  /** Null when it is about the whole document. Positions count from 1, and only a flag's rules have ids. */
  rule: { position: number; id: string | null } | null;
  /** For `unknown_attribute`: the one that is not reported, and the reported one that may be meant. */
  attribute?: string;
  suggestion?: string;
  message: string;
}

/** `flag checkout in production, rule 2` */
export function placeOfWarning({ kind, key, environment, rule }: RuleWarning): string {
  return `${kind} ${key}${environment ? ` in ${environment}` : ""}${rule ? `, rule ${rule.position}` : ""}`;
}
