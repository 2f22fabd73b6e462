import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { jsonSchema } from "@/lib/base/schema/common";
import { OPERATORS } from "@/lib/engine/conditions/operators";
import { conditionSchema } from "@/lib/engine/conditions/schema";
import { bucketingSchema } from "@/lib/engine/snapshot/bucketing";
import { RULE_HOLDERS, WARNING_CODES, type RuleWarning } from "../model/warnings/warning";

/** A condition that could not be saved yet counts as one without a value. */
const draftConditionSchema = z
  .looseObject({ attribute: z.string().trim().max(LIMITS.nameLength).catch(""), operator: z.enum(OPERATORS) })
  .transform(
    (draft) =>
      conditionSchema.safeParse(draft).data ?? { attribute: draft.attribute, operator: draft.operator },
  );

/** A rule as it stands in a form, whose own fields say what is wrong with a value. */
const draftRuleSchema = z.object({
  id: z.string().max(LIMITS.keyLength).optional(),
  conditions: z.array(draftConditionSchema).max(LIMITS.conditionsPerRule),
  logic: jsonSchema.optional(),
  rolloutPercentage: z.number().optional().catch(0),
  stickyBy: z.string().trim().min(1).max(LIMITS.nameLength).optional().catch(undefined),
  bucketing: bucketingSchema.optional(),
  variantWeights: z.array(z.object({ variantKey: z.string(), weight: z.number().catch(0) })).optional(),
  untouched: z.boolean().optional(),
});

export const ruleSetSchema = z.object({
  kind: z.enum(RULE_HOLDERS),
  key: z.string().max(LIMITS.nameLength),
  environment: z.string().max(LIMITS.keyLength).nullable(),
  rules: z.array(draftRuleSchema).max(LIMITS.rulesPerEnvironment),
  idle: z.enum(["off", "killed"]).optional(),
});

const warningSchema = z.object({
  code: z.enum(WARNING_CODES),
  kind: z.enum(RULE_HOLDERS),
  key: z.string(),
  environment: z.string().nullable(),
  rule: z.object({ position: z.int(), id: z.string().nullable() }).nullable(),
  attribute: z.string().optional(),
  suggestion: z.string().optional(),
  message: z.string(),
}) satisfies z.ZodType<RuleWarning>;

/** For the API reference: what the answers of all previews have in common. */
export const previewResponseSchema = z.object({
  meta: z.looseObject({
    warnings: z.array(warningSchema).describe("Likely mistakes in the change. They never stop a write."),
  }),
});
