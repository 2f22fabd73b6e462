import type { Issue } from "@/lib/base/errors";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import type { Flag, RuleWarning } from "@/lib/features/flags/model";

export interface RuleEditorProps {
  flag: Flag;
  environment: string;
  rule: Rule;
  /** The rule as stored, unless it is new. */
  saved?: Rule;
  onChange: (rule: Rule) => void;
  issues: readonly Issue[];
  warnings: readonly RuleWarning[];
  disabled?: boolean;
}
