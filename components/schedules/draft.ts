import { findSchemaIssues } from "@/components/forms/check";
import { toDuration, type DurationUnit } from "@/components/forms/duration";
import type { Issue } from "@/lib/base/errors";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import { flagEnvironment, type Flag } from "@/lib/features/flags/model";
import { scheduleSchema, type Plan, type ScheduleField } from "@/lib/features/schedules/model";

export interface RampStep {
  id: number;
  percentage: number;
  /** The wait before it. */
  amount: number;
  unit: DurationUnit;
}

/** What the form holds. Each kind keeps its own value, so that trying another loses nothing. */
export interface ScheduleDraft {
  kind: ScheduleField | "ramp";
  enabled: boolean;
  variant: string;
  ruleId: string;
  percentage: number;
  steps: RampStep[];
  startsAt: string;
  /** Only a ramp can start now. A half-typed time must not pass for that. */
  startsNow: boolean;
  comment: string;
}

const USUAL_RAMP = [1, 10, 50, 100];

export function newDraft(flag: Flag, environment: string): ScheduleDraft {
  const { enabled, defaultVariantKey, rules } = flagEnvironment(flag, environment);
  const ordered = inEvaluationOrder(rules);
  const rollout = ordered.find(({ rolloutPercentage = 100 }) => rolloutPercentage < 100);
  // A ramp that began below today's percentage would first take the feature away from some.
  const above = USUAL_RAMP.filter((percentage) => percentage > (rollout?.rolloutPercentage ?? 0));
  const percentages = above.length > 1 ? above : [rollout?.rolloutPercentage ?? 0, 100];
  return {
    kind: "enabled",
    enabled: !enabled,
    variant: defaultVariantKey ?? "",
    ruleId: (rollout ?? ordered[0])?.id ?? "",
    percentage: 100,
    steps: percentages.map((percentage, id) => ({ id, percentage, amount: 1, unit: "hours" })),
    startsAt: "",
    startsNow: true,
    comment: "",
  };
}

export function planOf(
  draft: ScheduleDraft,
  flag: string,
  environment: string,
): Plan & { startsAt?: string } {
  const { kind, startsAt, ruleId } = draft;
  if (kind === "ramp") {
    const steps = draft.steps.map(({ percentage, amount, unit }, index) => ({
      value: percentage,
      wait: index === 0 ? null : toDuration(amount > 0 ? amount : 0, unit),
    }));
    return { flag, environment, field: "percentage", ruleId, steps, ...(!draft.startsNow && { startsAt }) };
  }
  const value = {
    enabled: draft.enabled,
    percentage: draft.percentage,
    default_variant: draft.variant || null,
  }[kind];
  const steps = [{ value, wait: null }];
  return { flag, environment, field: kind, ruleId: kind === "percentage" ? ruleId : null, steps, startsAt };
}

/** The schema's own objections, in the form's words where the schema's are about the API. */
export function findIssues(plan: Plan & { startsAt?: string }): Issue[] {
  return findSchemaIssues(scheduleSchema, plan).map(({ path, message }) => {
    if (path[0] === "startsAt" && !plan.startsAt) message = "Choose a date and a time.";
    if (path[2] === "value" && plan.field === "percentage") message = "Enter a percentage from 0 to 100.";
    return { path, message };
  });
}
