import type { ReactNode } from "react";
import { describeReason, showValue } from "@/components/conditions/wording";
import { Code } from "@/components/ui/code-block";
import type { Context } from "@/lib/base/json";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { explainFlag } from "@/lib/engine/explain/explain-flag";
import type { FlagStep, RuleTrace } from "@/lib/engine/explain/explanation";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import { describeBucketing } from "@/lib/features/flags/model";
import { ShareLine, SplitLine } from "./bucket-view";
import { ContextWarnings } from "./context-warnings";
import { CheckLine, MatchView } from "./match-view";
import { Step, Steps, Answer } from "./steps";
import { VariantLabel } from "./variant-label";

export interface FlagExplanationProps {
  engine: CompiledSnapshot;
  flagKey: string;
  context: Context;
}

const NOT_REACHED = "Not reached";

/** Each step's title, and its note when it is passed and when it decides. */
const WORDING: Record<FlagStep["kind"], [title: string, passed: string, decided: string]> = {
  exists: ["Flag", "", "Missing or archived"],
  kill_switch: ["Kill switch", "Off", "On"],
  enabled: ["Enabled", "Yes", "No"],
  cycle: ["Dependencies", "", "It depends on itself"],
  readable: ["Definition", "", "It cannot be evaluated"],
  dependency: ["Dependency", "Met", "Not met"],
  holdout: ["Holdout", "Not in it", "In it"],
  rule: ["Rule", "No match", ""],
  default: ["Default", "", "No rule matched"],
};

function RuleView({ rule, flag }: { rule: RuleTrace; flag: SnapshotFlag | undefined }): ReactNode {
  const { match, rollout, split, bucketing } = rule;
  return (
    <MatchView match={match}>
      {match.conditions.length === 0 && !match.logic && !rollout && <CheckLine verdict>Everyone</CheckLine>}
      {rollout && <ShareLine share={rollout} />}
      {split && <SplitLine split={split} flag={flag} />}
      {bucketing && (rollout ?? split) && (
        <li className="text-xs wrap-anywhere text-muted">
          Drawn in {describeBucketing(bucketing)}, as imported.
        </li>
      )}
    </MatchView>
  );
}

function detailsOf(step: FlagStep, engine: CompiledSnapshot, flag: SnapshotFlag | undefined): ReactNode {
  if (step.status === "not_reached") return null;
  if (step.kind === "rule") return <RuleView rule={step} flag={flag} />;
  if (step.kind === "holdout")
    return (
      step.share && (
        <ul>
          <ShareLine share={step.share} />
        </ul>
      )
    );
  if (step.kind !== "dependency") return null;
  const { result, key } = step;
  const other = engine.flags.get(key)?.definition;
  return (
    <p className="text-muted">
      It must be on for this context, and gives <Code className="text-fg">{showValue(result.value)}</Code> (
      {describeReason(result, other).toLowerCase()}).
    </p>
  );
}

/** What a context gets from a flag, and each step that led there. */
export function FlagExplanation({ engine, flagKey, context }: FlagExplanationProps): ReactNode {
  const { steps, result, warnings } = explainFlag(engine, flagKey, context);
  const flag = engine.flags.get(flagKey)?.definition;
  const firstRule = steps.findIndex(({ kind }) => kind === "rule");
  const isSafeValue =
    result.variantKey !== null && result.reason !== "matched_rule" && result.reason !== "default";

  return (
    <div className="flex flex-col gap-3">
      <Answer>
        Gets <VariantLabel flag={flag} variantKey={result.variantKey} />
        {result.variantKey !== null && <Code className="bg-surface">{showValue(result.value, 400)}</Code>}
        <span className="ml-auto text-muted">
          {describeReason(result, flag)}
          {isSafeValue && ": the safe value"}
        </span>
      </Answer>
      <ContextWarnings warnings={warnings} />
      <Steps label="Steps">
        {steps.map((step, index) => {
          const [title, passed, decided] = WORDING[step.kind];
          return (
            <Step
              key={index}
              title={
                <>
                  {title}{" "}
                  {step.kind === "rule" ? index - firstRule + 1 : "key" in step && <Code>{step.key}</Code>}
                </>
              }
              note={{ passed, decided, not_reached: NOT_REACHED }[step.status]}
              decided={step.status === "decided"}
            >
              {detailsOf(step, engine, flag)}
            </Step>
          );
        })}
      </Steps>
    </div>
  );
}
