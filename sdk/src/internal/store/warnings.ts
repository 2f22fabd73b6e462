import type { Issue } from "@/lib/base/errors";
import { conditionsToTest } from "@/lib/engine/bucketing/guard";
import { findConditionIssues } from "@/lib/engine/conditions/check";
import type { Condition } from "@/lib/engine/conditions/condition";
import { isOperator } from "@/lib/engine/conditions/operators";
import { trimCondition } from "@/lib/engine/conditions/trim";
import { describeDefect, findDefect } from "@/lib/engine/snapshot/defects";
import {
  COLLECTIONS,
  type Collection,
  type SnapshotChanges,
  type SnapshotRule,
} from "@/lib/engine/snapshot/snapshot";

const MOST_WARNINGS = 20;

const CONSEQUENCES: Record<Collection, (key: string) => string> = {
  flags: (key) => `The flag "${key}" serves its safe value where it cannot be read.`,
  segments: (key) => `The segment "${key}" cannot be read, so flags that reach it serve their safe value.`,
  holdouts: (key) => `The holdout "${key}" cannot be read, so its flags serve their safe value.`,
  loggers: (key) => `A setting of the logger "${key}" cannot be read, and is not applied.`,
  groups: (key) => `A setting of the group "${key}" cannot be read, and is not applied.`,
  boosts: (key) => `The boost "${key}" cannot be read, and is not applied.`,
};

interface Member {
  key: string;
  conditions?: Condition[];
  rules?: SnapshotRule[] | "unchanged";
}

function inConditions(conditions: readonly Condition[], checksValues: boolean): Issue | undefined {
  for (const [index, condition] of conditions.entries()) {
    const unknown = { path: ["operator"], message: `This SDK does not know "${condition.operator}".` };
    const [issue] = !isOperator(condition.operator)
      ? [unknown]
      : checksValues
        ? findConditionIssues(trimCondition(condition))
        : [];
    if (issue) return { ...issue, path: ["conditions", index, ...issue.path] };
  }
  return undefined;
}

function issueOf(collection: Collection, member: Member, checksValues: boolean): Issue | undefined {
  if (member.rules === "unchanged") return findDefect(collection, { ...member, rules: [] });
  const issue = findDefect(collection, member) ?? inConditions(member.conditions ?? [], checksValues);
  if (issue) return issue;
  for (const [index, rule] of (member.rules ?? []).entries()) {
    const inRule = inConditions(conditionsToTest(rule), checksValues);
    if (inRule) return { ...inRule, path: ["rules", index, ...inRule.path] };
  }
  return undefined;
}

/**
 * Says what the engine cannot read among new members. Checking conditions' values compiles them a second time, which
 * is not needed for those that a server has checked.
 */
export function warningsAbout(members: SnapshotChanges["put"], checksValues: boolean): string[] {
  const warnings: string[] = [];
  for (const collection of COLLECTIONS) {
    for (const member of members[collection] ?? []) {
      const issue = issueOf(collection, member as Member, checksValues);
      if (issue) warnings.push(`${CONSEQUENCES[collection](member.key)} ${describeDefect(issue)}`);
    }
  }
  const more = warnings.length - MOST_WARNINGS;
  return more > 0
    ? [...warnings.slice(0, MOST_WARNINGS), `${more} more parts of the snapshot cannot be read.`]
    : warnings;
}
