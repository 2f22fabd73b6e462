"use client";

import type { ReactNode } from "react";
import { RuleSentence } from "@/components/flags/rules/rule-sentence";
import { VariantChip } from "@/components/flags/variant-chip";
import { Badge } from "@/components/ui/badge";
import { Code } from "@/components/ui/code-block";
import { sameJson } from "@/lib/base/json";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { flagEnvironment, type Flag } from "@/lib/features/flags/model";
import { Unabridged } from "./unabridged";

interface RuleItemProps {
  flag: Flag;
  rule: Rule;
  number: number;
  before: Flag | null;
  earlier: Rule | undefined;
}

function RuleItem({ flag, rule, number, before, earlier }: RuleItemProps): ReactNode {
  // Adding one rule renumbers the priorities of the others.
  const changed = earlier && !sameJson({ ...earlier, priority: 0 }, { ...rule, priority: 0 });
  return (
    <li className="flex flex-col gap-1">
      <p className="flex flex-wrap items-center gap-x-2 text-xs wrap-anywhere text-muted">
        Rule {number}
        {rule.description && `: ${rule.description}`}
        {!earlier && <Badge tone="success">Added</Badge>}
        {changed && <Badge tone="warning">Changed</Badge>}
      </p>
      <RuleSentence flag={flag} rule={rule} />
      <Unabridged conditions={rule.conditions} logic={rule.logic} />
      {changed && before && (
        <p className="border-l-2 pl-2 text-xs text-muted">
          Before: <RuleSentence flag={before} rule={earlier} />
        </p>
      )}
    </li>
  );
}

interface FlagRulesProps {
  before: Flag | null;
  after: Flag;
  environment: string;
}

/** The list items that say all that decides a flag's value in one environment, in the order in which it is tried. */
export function FlagRules({ before, after, environment }: FlagRulesProps): ReactNode {
  const { enabled, killSwitch, dependsOn, holdoutId, rules, defaultVariantKey } = flagEnvironment(
    after,
    environment,
  );
  const earlier = new Map(before ? flagEnvironment(before, environment).rules.map((r) => [r.id, r]) : []);
  const stopped = after.archived ? "archived" : killSwitch ? "killed" : enabled ? null : "off";
  return (
    <>
      <li className="text-muted">
        The flag is <span className="font-medium text-fg">{stopped ?? "on"}</span>
        {stopped && ", so nothing below applies yet"}.
        {dependsOn && (
          <>
            {" "}
            It depends on the flag <Code>{dependsOn}</Code>.
          </>
        )}
        {holdoutId && (
          <>
            {" "}
            It leaves out the holdout <Code>{holdoutId}</Code>.
          </>
        )}
      </li>
      {inEvaluationOrder(rules).map((rule, index) => (
        <RuleItem
          key={rule.id}
          flag={after}
          rule={rule}
          number={index + 1}
          before={before}
          earlier={earlier.get(rule.id)}
        />
      ))}
      <li className="text-muted">
        {rules.length > 0 ? "When no rule matches" : "It has no rules"}: serve{" "}
        <VariantChip flag={after} variantKey={defaultVariantKey ?? after.defaultVariantKey} />
      </li>
    </>
  );
}
