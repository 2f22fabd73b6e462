import { OPERATOR_INFO, OPERATORS, type ValueShape } from "@/lib/engine/conditions/operators";
import { oppositeOf, splitComparison, type Comparison } from "./comparison";

/** `lead` is what choosing the folded group gives. */
const GROUPS = {
  values: { label: "Any value", folded: "Compare with exact values…", lead: "in" },
  text: { label: "Text", folded: "Compare as text…", lead: "contains" },
  number: { label: "Numbers", folded: "Compare as a number…", lead: "gt" },
  date: { label: "Dates", folded: "Compare as a date…", lead: "after" },
  version: { label: "Versions", folded: "Compare as a version…", lead: "semver_gte" },
  address: { label: "IP addresses", folded: "Compare as an IP address…", lead: "in_cidr" },
  reference: { label: "Segments and flags", folded: "Use a segment or a flag…", lead: "in_cohort" },
} as const satisfies Record<string, { label: string; folded: string; lead: Comparison }>;

export type GroupName = keyof typeof GROUPS;

const GROUP_OF: Record<ValueShape, GroupName> = {
  scalar: "values",
  list: "values",
  none: "values",
  text: "text",
  regex: "text",
  number: "number",
  instant: "date",
  version: "version",
  ranges: "address",
  segment: "reference",
  variants: "reference",
};

function groupOf(comparison: Comparison): GroupName {
  return GROUP_OF[OPERATOR_INFO[splitComparison(comparison)[0]].value];
}

function comparisonsIn(name: GroupName): Comparison[] {
  const operators = OPERATORS.filter((operator) => groupOf(operator) === name);
  const negated = operators.filter((one) => !oppositeOf(one)).map((one) => `!${one}` as const);
  return [...new Set([GROUPS[name].lead, ...operators, ...negated])];
}

export type OfferedGroup = { label: string; comparisons: Comparison[] } | { label: string; lead: Comparison };

/**
 * The group that suits the attribute comes first. It, the exact values and the group in use are listed in full, and
 * each other group is folded into one choice. The order ignores `current`, so that the arrow keys reach everything.
 */
export function offeredGroups(suited: GroupName, current: Comparison): OfferedGroup[] {
  const names = new Set([suited, ...(Object.keys(GROUPS) as GroupName[])]);
  return [...names].map((name) => {
    const { label, folded, lead } = GROUPS[name];
    const inFull = name === suited || name === "values" || name === groupOf(current);
    return inFull ? { label, comparisons: comparisonsIn(name) } : { label: folded, lead };
  });
}
