import type { Condition } from "@/lib/engine/conditions/condition";

/** `user.key`, `distinctId`, `account_id`, `user.email` */
const ID_NAME = /(?:^|[._-])(?:key|id|uuid|email|username)$|[a-z](?:Key|Id|ID|Email)$/;

/** Whether a condition picks people or accounts one by one. */
export function isIdList({ attribute, operator, negate }: Condition): boolean {
  const picks = negate ? operator === "neq" || operator === "not_in" : operator === "eq" || operator === "in";
  return picks && ID_NAME.test(attribute);
}
