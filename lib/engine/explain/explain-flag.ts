import type { Context } from "@/lib/base/json";
import type { Buckets, Division, Portion } from "../bucketing/bucket";
import { conditionsToTest } from "../bucketing/guard";
import type { CompiledSnapshot } from "../compile/compile";
import type { Graph } from "../compile/graph";
import type { LinkedFlag } from "../compile/linked-flag";
import { EvaluationState } from "../context/evaluation-state";
import { collectWarnings } from "../context/warnings";
import type { Evaluation, Reason } from "../evaluation";
import { MISSING } from "../flags/results";
import type {
  BucketTrace,
  FlagExplanation,
  FlagStep,
  ShareTrace,
  SplitTrace,
  StepStatus,
} from "./explanation";
import { ConditionTracer } from "./tracer";

/** The steps that are settled when a flag is compiled, each with the reason that it gives. */
const SETTLED_STEPS = [
  ["kill_switch", "kill_switch"],
  ["enabled", "disabled"],
  ["cycle", "cycle"],
] as const satisfies [FlagStep["kind"], Reason][];

function traceBucket(buckets: Buckets, state: EvaluationState): BucketTrace {
  const id = buckets.idOf(state);
  const { stickyBy, idAttributes } = buckets;
  return { stickyBy, idAttributes, id, bucket: id === null ? null : buckets.of(id) * 100 };
}

function traceShare(share: Portion | null, state: EvaluationState): ShareTrace | null {
  return (
    share && { ...traceBucket(share, state), percentage: share.percentage, inside: share.includes(state) }
  );
}

function traceSplit(split: Division<Evaluation>, state: EvaluationState): SplitTrace {
  const chosen = split.choose(state);
  const percent = (weight = 0): number => (weight / split.total) * 100;
  const trace = traceBucket(split, state);
  // A variant may have several slices.
  const candidates = split.slices.filter(({ choice }) => choice === chosen);
  const taken = candidates.find(({ end }) => (trace.bucket ?? 0) < percent(end)) ?? candidates.at(-1);
  return {
    ...trace,
    slices: split.slices.map(({ choice, end }, index) => ({
      variantKey: choice.variantKey,
      from: percent(split.slices[index - 1]?.end),
      to: percent(end),
      chosen: split.slices[index] === taken,
    })),
  };
}

function walk(
  member: LinkedFlag,
  graph: Graph,
  state: EvaluationState,
): Pick<FlagExplanation, "steps" | "result"> {
  const { gates, firstRule, otherwise } = member.plan();
  const steps: FlagStep[] = [];
  for (const [kind, reason] of SETTLED_STEPS) {
    if (otherwise.reason === reason)
      return { steps: [...steps, { kind, status: "decided" }], result: otherwise };
    if (kind !== "cycle") steps.push({ kind, status: "passed" });
  }

  let result: Evaluation | null = null;
  const take = (served: Evaluation | null): StepStatus => {
    if (result) return "not_reached";
    result = served;
    return served ? "decided" : "passed";
  };
  for (const gate of gates) {
    const { key } = gate;
    const status = take(gate.apply(state));
    steps.push(
      gate.kind === "holdout"
        ? { kind: "holdout", status, key, share: traceShare(gate.share, state) }
        : { kind: "dependency", status, key, result: graph.flags.get(key)?.resolve(state) ?? MISSING },
    );
  }
  const tracer = new ConditionTracer(graph, state);
  for (let rule = firstRule; rule !== null; rule = rule.next) {
    const { id, logic, bucketing } = rule.definition;
    steps.push({
      kind: "rule",
      status: take(rule.apply(state)),
      ruleId: id,
      match: tracer.match(conditionsToTest(rule.definition), logic),
      bucketing,
      rollout: traceShare(rule.rollout, state),
      split: rule.split && traceSplit(rule.split, state),
    });
  }
  steps.push({ kind: otherwise.reason === "default" ? "default" : "readable", status: take(otherwise) });
  return { steps, result: result ?? otherwise };
}

/** Walks the same compiled steps as `evaluate`, and records what each one saw. */
export function explainFlag(
  engine: CompiledSnapshot,
  flagKey: string,
  context: Context,
  base?: Context,
): FlagExplanation {
  const member = engine.flags.get(flagKey);
  if (!member)
    return { flagKey, steps: [{ kind: "exists", status: "decided" }], result: MISSING, warnings: [] };
  // The explanation goes on past the deciding step, so the warnings come from a real evaluation, which stops there.
  const warnings: string[] = [];
  const result = member.evaluate(context, base, collectWarnings(warnings));
  try {
    return {
      flagKey,
      warnings,
      ...walk(member, engine.graph, EvaluationState.open(context, base, engine.clock)),
    };
  } catch {
    return { flagKey, warnings, steps: [], result };
  }
}
