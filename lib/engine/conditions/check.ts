import type { Issue } from "@/lib/base/errors";
import { NOW } from "../context/attribute";
import { BadValue } from "./bad-value";
import type { Condition } from "./condition";
import { OPERATOR_INFO } from "./operators";
import { checkValue } from "./value-test";

function attributeProblem({ attribute, operator }: Condition): string | null {
  const { attribute: holds, value: shape } = OPERATOR_INFO[operator];
  if (holds === "none") return null;
  if (!attribute) return holds === "flag" ? "Choose a flag." : "Name an attribute, such as user.plan.";
  return attribute === NOW && shape !== "instant" ? `${NOW} works only with before and after.` : null;
}

/** What keeps a condition from being saved, with paths inside the condition. */
export function findConditionIssues(condition: Condition): Issue[] {
  const issues: Issue[] = [];
  const message = attributeProblem(condition);
  if (message) issues.push({ path: ["attribute"], message });
  try {
    checkValue(condition);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    issues.push({
      path: error.index === undefined ? ["value"] : ["value", error.index],
      message: error.message,
    });
  }
  return issues;
}
