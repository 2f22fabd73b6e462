import { Fragment, type ReactNode } from "react";
import { formatPercent } from "@/lib/base/text/format";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { bucketingClause, weightShares, type Flag } from "@/lib/features/flags/model";
import { ConditionSentence } from "../../conditions/condition-sentence";
import { VariantChip } from "../variant-chip";

const SHARES_SHOWN = 6;

function Serving({ flag, rule }: { flag: Flag; rule: Rule }): ReactNode {
  if (!rule.variantWeights) return <VariantChip flag={flag} variantKey={rule.variantKey ?? ""} />;
  const shares = weightShares(rule.variantWeights).filter(({ share }) => share > 0);
  return (
    <>
      {shares.slice(0, SHARES_SHOWN).map(({ variantKey, share }, i) => (
        <Fragment key={i}>
          {i > 0 && " "}
          <VariantChip flag={flag} variantKey={variantKey}>
            {" "}
            {formatPercent(share)}
          </VariantChip>
        </Fragment>
      ))}
      {shares.length > SHARES_SHOWN && ` and ${shares.length - SHARES_SHOWN} more`}
    </>
  );
}

/** "If user.plan is one of pro, team: serve on to 25%" */
export function RuleSentence({ flag, rule }: { flag: Flag; rule: Rule }): ReactNode {
  const { conditions, logic, rolloutPercentage: percentage = 100, stickyBy } = rule;
  const conditional = conditions.length > 0 || logic !== undefined;
  return (
    <span className="leading-6 wrap-anywhere text-muted">
      {conditional && "If "}
      <ConditionSentence conditions={conditions} />
      {logic !== undefined && `${conditions.length > 0 ? " and " : ""}its JSON Logic holds`}
      {conditional ? ": serve " : "Serve "}
      <Serving flag={flag} rule={rule} />
      {(percentage !== 100 || !conditional) && (
        <>
          {" to "}
          <span className="font-medium text-fg">
            {percentage === 100 ? "everyone" : Number.isNaN(percentage) ? "…" : formatPercent(percentage)}
          </span>
        </>
      )}
      {stickyBy && `, by ${stickyBy}`}
      {bucketingClause(rule)}
    </span>
  );
}
