import type { Context } from "@/lib/base/json";
import type { Buckets, Division, Portion } from "../bucketing/bucket";
import { conditionsToTest } from "../bucketing/guard";
import type { CompiledSnapshot } from "../compile/compile";
import type { FlagNode } from "../compile/flag-node";
import type { Graph } from "../compile/graph";
import { collectWarnings } from "../context/doubts";
import { Scope } from "../context/scope";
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

function traceBucket(buckets: Buckets, scope: Scope): BucketTrace {
  const id = buckets.idOf(scope);
  const { stickyBy, idAttributes } = buckets;
  return { stickyBy, idAttributes, id, bucket: id === null ? null : buckets.of(id) * 100 };
}

function traceShare(share: Portion | null, scope: Scope): ShareTrace | null {
  return (
    share && { ...traceBucket(share, scope), percentage: share.percentage, inside: share.includes(scope) }
  );
}

function traceSplit(split: Division<Evaluation>, scope: Scope): SplitTrace {
  const chosen = split.choose(scope);
  const percent = (weight = 0): number => (weight / split.total) * 100;
  const trace = traceBucket(split, scope);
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

function walk(node: FlagNode, graph: Graph, scope: Scope): Pick<FlagExplanation, "steps" | "result"> {
  const { gates, firstRule, otherwise } = node.plan();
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
    const status = take(gate.apply(scope));
    steps.push(
      gate.kind === "holdout"
        ? { kind: "holdout", status, key, share: traceShare(gate.share, scope) }
        : { kind: "dependency", status, key, result: graph.flags.get(key)?.resolve(scope) ?? MISSING },
    );
  }
  const tracer = new ConditionTracer(graph, scope);
  for (let rule = firstRule; rule !== null; rule = rule.next) {
    const { id, logic, bucketing } = rule.definition;
    steps.push({
      kind: "rule",
      status: take(rule.apply(scope)),
      ruleId: id,
      match: tracer.match(conditionsToTest(rule.definition), logic),
      bucketing,
      rollout: traceShare(rule.rollout, scope),
      split: rule.split && traceSplit(rule.split, scope),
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
  const node = engine.flags.get(flagKey);
  if (!node)
    return { flagKey, steps: [{ kind: "exists", status: "decided" }], result: MISSING, warnings: [] };
  // The walk goes on past the step that decides, so the warnings come from an evaluation, which does not.
  const warnings: string[] = [];
  const result = node.evaluate(context, base, collectWarnings(warnings));
  try {
    return { flagKey, warnings, ...walk(node, engine.graph, Scope.open(context, base, engine.clock)) };
  } catch {
    return { flagKey, warnings, steps: [], result };
  }
}
