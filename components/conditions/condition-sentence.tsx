import { Fragment, type ReactNode } from "react";
import { formatCount, truncate } from "@/lib/base/text/format";
import type { Condition } from "@/lib/engine/conditions/condition";
import { conditionParts } from "@/lib/engine/describe/condition";
import { Code } from "../ui/code-block";

const MOST_SHOWN = 5;
const LONGEST_SHOWN = 60;

/** Whether the sentence shows only a part of these values. */
export function isAbridged(values: readonly unknown[]): boolean {
  return values.length > MOST_SHOWN || values.some((value) => String(value).length > LONGEST_SHOWN);
}

function Clause({ condition }: { condition: Condition }): ReactNode {
  const { subject, verb, values, suffix } = conditionParts(condition);
  return (
    <>
      <span className="font-medium text-fg">{subject || "…"}</span> {verb}
      {values.slice(0, MOST_SHOWN).map((value, i) => (
        <Fragment key={i}>
          {i > 0 ? ", " : " "}
          <Code className="inline-block leading-snug text-fg">
            {truncate(String(value), LONGEST_SHOWN) || '""'}
          </Code>
        </Fragment>
      ))}
      {values.length > MOST_SHOWN && ` and ${formatCount(values.length - MOST_SHOWN)} more`}
      {suffix && ` ${suffix}`}
    </>
  );
}

/** Conditions as running text: "user.plan is one of pro, team and user.age is at least 18". */
export function ConditionSentence({ conditions }: { conditions: readonly Condition[] }): ReactNode {
  return (
    <span className="wrap-anywhere text-muted">
      {conditions.map((condition, i) => (
        <Fragment key={i}>
          {i > 0 && " and "}
          <Clause condition={condition} />
        </Fragment>
      ))}
    </span>
  );
}
