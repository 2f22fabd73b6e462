import { formatPercent } from "@/lib/base/text/format";
import type { Plan, StepValue } from "./plan";

export function describeValue(value: StepValue): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return typeof value === "number" ? formatPercent(value) : (value ?? "the safe value");
}

/** `Turn checkout on`, `Ramp checkout: 1% → 10% → 100%` */
export function describePlan({ flag, field, steps }: Plan): string {
  const values = steps.map(({ value }) => describeValue(value)).join(" → ");
  if (field === "enabled") return `Turn ${flag} ${values}`;
  if (field === "default_variant") return `Set the default of ${flag} to ${values}`;
  return steps.length > 1 ? `Ramp ${flag}: ${values}` : `Roll ${flag} out to ${values}`;
}
