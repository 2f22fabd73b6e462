import type { Issue } from "@/lib/base/errors";
import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { flagEnvironment, type Flag, type FlagEnvironment } from "@/lib/features/flags/model";

export const SCHEDULE_FIELDS = ["enabled", "percentage", "default_variant"] as const;
export type ScheduleField = (typeof SCHEDULE_FIELDS)[number];

export const OPEN_STATUSES = ["awaiting_approval", "active", "paused"] as const;
export const SCHEDULE_STATUSES = [...OPEN_STATUSES, "completed", "cancelled", "failed"] as const;
export type ScheduleStatus = (typeof SCHEDULE_STATUSES)[number];

/** On or off, a percentage, or a variant's key, where null stands for the safe value. */
export type StepValue = boolean | number | string | null;

export interface ScheduleStep {
  value: StepValue;
  /** An ISO 8601 duration, counted from when the step before was taken. The first step has none. */
  wait: string | null;
}

/** The values that one field of a flag takes in turn. With more than one step it is a ramp. */
export interface Plan {
  flag: string;
  environment: string;
  field: ScheduleField;
  /** The rule whose percentage changes. */
  ruleId: string | null;
  steps: ScheduleStep[];
}

export function isOpen(status: ScheduleStatus): boolean {
  return (OPEN_STATUSES as readonly string[]).includes(status);
}

export function waitOf(step: ScheduleStep | undefined): number {
  return durationToMilliseconds(step?.wait) ?? 0;
}

export function ruleOf(flag: Flag, { environment, ruleId }: Plan): Rule | undefined {
  return flagEnvironment(flag, environment).rules.find(({ id }) => id === ruleId);
}

export function readField(flag: Flag, plan: Plan): StepValue | undefined {
  const { enabled, defaultVariantKey } = flagEnvironment(flag, plan.environment);
  if (plan.field !== "percentage") return plan.field === "enabled" ? enabled : defaultVariantKey;
  const rule = ruleOf(flag, plan);
  return rule && (rule.rolloutPercentage ?? 100);
}

function patchFor({ rules }: FlagEnvironment, plan: Plan, value: StepValue): Partial<FlagEnvironment> {
  if (plan.field === "enabled") return { enabled: value as boolean };
  if (plan.field === "default_variant") return { defaultVariantKey: value as string | null };
  const rolloutPercentage = value as number;
  return { rules: rules.map((rule) => (rule.id === plan.ruleId ? { ...rule, rolloutPercentage } : rule)) };
}

/** The flag after one step, by default the last. Everything but the plan's field stays as it is. */
export function afterStep(flag: Flag, plan: Plan, index = plan.steps.length - 1): Flag {
  const step = plan.steps[index];
  if (!step || readField(flag, plan) === step.value) return flag;
  const setting = flagEnvironment(flag, plan.environment);
  const patched = { ...setting, ...patchFor(setting, plan, step.value) };
  return { ...flag, environments: { ...flag.environments, [plan.environment]: patched } };
}

/** Why the steps from `from` on cannot apply to the flag as it is now. */
export function findObstacle(flag: Flag | undefined, plan: Plan, from = 0): Issue | undefined {
  if (!flag) return { path: ["flag"], message: `There is no flag "${plan.flag}".` };
  if (flag.archived) return { path: ["flag"], message: `Flag "${flag.key}" is archived.` };
  if (plan.field === "percentage" && !ruleOf(flag, plan)) {
    const message = `Flag "${flag.key}" has no rule "${plan.ruleId}" in ${plan.environment}.`;
    return { path: ["ruleId"], message };
  }
  for (const [index, { value }] of plan.steps.entries()) {
    if (index < from || typeof value !== "string" || flag.variants.some(({ key }) => key === value)) continue;
    return { path: ["steps", index, "value"], message: `Flag "${flag.key}" has no variant "${value}".` };
  }
  return undefined;
}

/**
 * Turning a flag off is harmless while it is killed. Skipping that step would let the flag come back on when it is
 * released.
 */
export function isHeldByKill(flag: Flag, plan: Plan): boolean {
  const onlyTurnsOff = plan.steps.every(({ value }) => value === false);
  return flagEnvironment(flag, plan.environment).killSwitch && !onlyTurnsOff;
}
