import { z } from "zod";
import { isRecord, jsonByteLength, type Json, type Scalar } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { jsonSchema, omittable, orDefault } from "@/lib/base/schema/common";
import { refusingInput } from "@/lib/base/schema/unknown-fields";
import { KIB } from "@/lib/base/size";
import { findConditionIssues } from "./check";
import { findLogicIssue } from "./logic/logic";
import { logicMistake } from "./logic/mistake";
import { OPERATORS } from "./operators";
import { conditionToStore } from "./trim";

function scalarProblem(value: unknown): string | null {
  if (typeof value === "string") {
    return value.length > LIMITS.listItemLength
      ? `A value has at most ${LIMITS.listItemLength} characters.`
      : null;
  }
  return typeof value === "boolean" || Number.isFinite(value)
    ? null
    : "A value is text, a number, true or false.";
}

// Checked by hand, as a union would answer every fault with "Invalid input".
const valueSchema = z.custom<Scalar | Scalar[]>().superRefine((value, ctx) => {
  const report = (message: string | null, ...path: number[]): boolean => {
    if (message) ctx.addIssue({ code: "custom", path, message, continue: false });
    return message !== null;
  };
  if (!Array.isArray(value)) report(scalarProblem(value));
  else if (value.length > LIMITS.listLength) report(`A list has at most ${LIMITS.listLength} values.`);
  else value.some((item, index) => report(scalarProblem(item), index));
});

const conditionFields = z.object({
  /** A dotted path. The segment operators need none, and for `flag_variant` it is a flag's key. */
  attribute: orDefault(
    z.string().trim().max(LIMITS.nameLength, `An attribute has at most ${LIMITS.nameLength} characters.`),
    () => "",
  ),
  operator: z.enum(OPERATORS, { error: `An operator is one of ${OPERATORS.join(", ")}.` }),
  value: omittable(valueSchema),
  caseInsensitive: omittable(z.boolean()),
  negate: omittable(z.boolean()),
  /**
   * Reads numbers, versions and addresses as Unleash and flagd do: an unreadable value fails the test and passes its
   * negation.
   */
  asImported: omittable(z.boolean()),
  /** Also looks for the attribute where a context that was written for Unleash holds it. */
  lookup: omittable(z.literal("unleash", { error: "The only lookup is unleash." })),
});

/**
 * `is_set` ignores its value, so `is_set: false` would match exactly the contexts that its writer meant to leave out.
 */
function droppedFalse(condition: unknown): string | undefined {
  if (!isRecord(condition) || (condition.value !== false && condition.value !== "false")) return undefined;
  if (condition.operator === "is_set") return 'is_set takes no value. Did you mean "is_not_set"?';
  return condition.operator === "is_not_set"
    ? 'is_not_set takes no value. Did you mean "is_set"?'
    : undefined;
}

export const conditionSchema = refusingInput(
  conditionFields.overwrite(conditionToStore).superRefine((condition, ctx) => {
    for (const { path, message } of findConditionIssues(condition)) {
      ctx.addIssue({ code: "custom", path: [...path], message });
    }
  }),
  droppedFalse,
);

export const conditionsSchema = orDefault(
  z
    .array(conditionSchema)
    .max(LIMITS.conditionsPerRule, `Use at most ${LIMITS.conditionsPerRule} conditions.`),
  () => [],
);

function logicProblem(logic: Json): string | undefined {
  if (typeof logic === "string") return logicMistake(logic);
  const issue = findLogicIssue(logic);
  if (issue) return issue.message;
  return jsonByteLength(logic) > LIMITS.logicBytes
    ? `JSON Logic takes at most ${LIMITS.logicBytes / KIB} KiB.`
    : undefined;
}

/** JSON Logic. A fault is reported at the field, since forms edit the expression as one text. */
export const logicSchema = refusingInput(
  jsonSchema.superRefine((logic, ctx) => {
    const message = logicProblem(logic);
    if (message) ctx.addIssue({ code: "custom", message });
  }),
  logicMistake,
);
