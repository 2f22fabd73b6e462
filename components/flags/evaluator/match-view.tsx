import { Check, CircleHelp, X } from "lucide-react";
import type { ReactNode } from "react";
import { ConditionSentence } from "@/components/conditions/condition-sentence";
import { showValue } from "@/components/conditions/wording";
import { Code } from "@/components/ui/code-block";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import type { Verdict } from "@/lib/engine/conditions/predicate";
import { NOW } from "@/lib/engine/context/attribute";
import type { ConditionTrace, MatchTrace } from "@/lib/engine/explain/explanation";

const MARKS = {
  true: { Icon: Check, label: "Holds", color: "text-success" },
  false: { Icon: X, label: "Does not hold", color: "text-danger" },
  unknown: { Icon: CircleHelp, label: "Cannot be told from this value", color: "text-warning" },
  null: { Icon: CircleHelp, label: "Cannot be evaluated", color: "text-warning" },
};

interface CheckLineProps {
  verdict: Verdict;
  /** What the context has, beside what is expected. */
  actual?: ReactNode;
  below?: ReactNode;
  children: ReactNode;
}

export function CheckLine({ verdict, actual, below, children }: CheckLineProps): ReactNode {
  const { Icon, label, color } = MARKS[`${verdict}`];
  return (
    <li className="flex gap-2">
      <Icon role="img" aria-hidden={false} aria-label={label} className={`mt-0.5 size-4 shrink-0 ${color}`} />
      <div className="flex min-w-0 grow flex-col gap-1.5">
        <div className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 wrap-anywhere">
          <div className="min-w-0">{children}</div>
          {actual && <div className="min-w-0 text-xs text-muted">{actual}</div>}
        </div>
        {below}
      </div>
    </li>
  );
}

function actualOf({ condition, actual }: ConditionTrace): ReactNode {
  if (OPERATOR_INFO[condition.operator].attribute === "none") return null;
  if (actual === undefined) return "actual: not set";
  return (
    <>
      actual:{" "}
      <Code className="text-fg">
        {condition.attribute === NOW ? new Date(actual as number).toISOString() : showValue(actual)}
      </Code>
    </>
  );
}

function SegmentView({ segment }: { segment: MatchTrace }): ReactNode {
  if (segment.conditions.length === 0 && !segment.logic) {
    return <p className="text-xs text-muted">The segment has no conditions, so nobody is in it.</p>;
  }
  return (
    <div className="border-l pl-3">
      <MatchView match={segment} />
    </div>
  );
}

/** Each condition with the context's value beside it. Children are further `CheckLine`s. */
export function MatchView({ match, children }: { match: MatchTrace; children?: ReactNode }): ReactNode {
  return (
    <ul className="flex flex-col gap-1.5">
      {match.conditions.map((trace, index) => (
        <CheckLine
          key={index}
          verdict={trace.verdict}
          actual={actualOf(trace)}
          below={trace.segment && <SegmentView segment={trace.segment} />}
        >
          <ConditionSentence conditions={[trace.condition]} />
        </CheckLine>
      ))}
      {match.logic && (
        <CheckLine verdict={match.logic.verdict}>
          JSON Logic <Code>{showValue(match.logic.expression, 400)}</Code>
        </CheckLine>
      )}
      {children}
    </ul>
  );
}
