import type { Json } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO, type ValueShape } from "@/lib/engine/conditions/operators";
import { conditionSchema } from "@/lib/engine/conditions/schema";
import { trimCondition } from "@/lib/engine/conditions/trim";

/** Thrown by a translation that would change the meaning. Its message goes into the import's notes. */
export class Inexact extends Error {}

export type Test = Condition | { logic: Json };

/** Who a rule is for: anyone who passes every test of some alternative. Each alternative becomes a rule. */
export type Alternatives = readonly (readonly Test[])[];

export const EVERYONE: Alternatives = [[]];
export const NOBODY: Alternatives = [];

const PARSED_SHAPES: readonly ValueShape[] = ["number", "version", "ranges"];

const MOST_ALTERNATIVES = 32;

function bounded(match: Alternatives): Alternatives {
  if (match.length <= MOST_ALTERNATIVES) return match;
  throw new Inexact(`One of its conditions would take more than ${MOST_ALTERNATIVES} rules.`);
}

export function when(
  attribute: string,
  operator: Condition["operator"],
  value?: unknown,
  caseInsensitive = false,
): Alternatives {
  const result = conditionSchema.safeParse({
    attribute,
    operator,
    value,
    ...(caseInsensitive && { caseInsensitive }),
    ...(PARSED_SHAPES.includes(OPERATOR_INFO[operator].value) && { asImported: true }),
  });
  if (!result.success)
    throw new Inexact(
      `The condition on "${attribute}" is not valid here: ${result.error.issues[0]?.message}`,
    );
  const given = { ...result.data, value } as Condition;
  if (trimCondition(given) !== given)
    throw new Inexact(
      `A value for "${attribute}" has spaces around it. They count in the file, and would not here.`,
    );
  return [[result.data]];
}

export function all(...matches: Alternatives[]): Alternatives {
  return matches.reduce(
    (left, right) => bounded(left.flatMap((first) => right.map((second) => [...first, ...second]))),
    EVERYONE,
  );
}

export function any(...matches: Alternatives[]): Alternatives {
  return bounded(matches.flat());
}

const OPPOSITES: Partial<Record<Condition["operator"], Condition["operator"]>> = {
  eq: "neq",
  in: "not_in",
  contains: "not_contains",
  is_set: "is_not_set",
};

function opposite(test: Test): Test {
  if ("logic" in test) return { logic: { "!": [test.logic] } };
  const { negate, ...plain } = test;
  if (negate) return plain;
  const operator = OPPOSITES[test.operator];
  return operator ? { ...plain, operator } : { ...plain, negate: true };
}

/** Nobody fits two of the resulting alternatives, so a percentage on each is that percentage of the whole. */
export function not(match: Alternatives): Alternatives {
  return all(...match.map((tests) => tests.map((test, index) => [...tests.slice(0, index), opposite(test)])));
}

export function toRuleFields(tests: readonly Test[]): { conditions: Condition[]; logic?: Json } {
  const conditions = tests.filter((test): test is Condition => !("logic" in test));
  const logic = tests.flatMap((test) => ("logic" in test ? [test.logic] : []));
  if (logic.length === 0) return { conditions };
  return { conditions, logic: logic.length === 1 ? logic[0] : { and: logic } };
}
