import { z } from "zod";
import { OPERATORS } from "../conditions/operators";
import { LIMITS } from "../limits";
import { jsonSchema, omittable, orDefault } from "./common";

const scalarSchema = z.union([z.string().max(LIMITS.listItemLength), z.number(), z.boolean()]);

export const conditionSchema = z.object({
  /** A dotted path. The segment operators need none. */
  attribute: orDefault(z.string().trim().max(LIMITS.nameLength), () => ""),
  operator: z.enum(OPERATORS, { error: `An operator is one of ${OPERATORS.join(", ")}.` }),
  value: omittable(z.union([scalarSchema, z.array(scalarSchema).max(LIMITS.listLength)])),
  caseInsensitive: omittable(z.boolean()),
  negate: omittable(z.boolean()),
});

export const conditionsSchema = orDefault(
  z
    .array(conditionSchema)
    .max(LIMITS.conditionsPerRule, `Use at most ${LIMITS.conditionsPerRule} conditions.`),
  () => [],
);

/** JSON Logic. */
export const logicSchema = jsonSchema;

export type Condition = z.output<typeof conditionSchema>;
