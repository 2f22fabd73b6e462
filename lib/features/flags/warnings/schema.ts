import { z } from "zod";
import { jsonByteLength } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { jsonSchema } from "@/lib/base/schema/common";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATORS } from "@/lib/engine/conditions/operators";
import { conditionSchema } from "@/lib/engine/conditions/schema";
import { bucketingSchema } from "@/lib/engine/snapshot/bucketing";
import { createPacer } from "@/lib/kernel/pacer";
import type { RuleSet } from "../model/warnings/rule-sets";
import { RULE_HOLDERS, WARNING_CODES, type RuleWarning } from "../model/warnings/warning";

const draftConditionSchema = z.looseObject({
  attribute: z.string().trim().max(LIMITS.nameLength).catch(""),
  operator: z.enum(OPERATORS),
});

/** A rule as it stands in a form, whose own fields say what is wrong with a value. */
const draftRuleSchema = z.object({
  id: z.string().max(LIMITS.keyLength).optional(),
  conditions: z.array(draftConditionSchema).max(LIMITS.conditionsPerRule),
  logic: jsonSchema
    .refine((logic) => jsonByteLength(logic) <= LIMITS.logicBytes, "The JSON Logic is too long.")
    .optional(),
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

/**
 * A condition that could not be saved yet counts as one without a value.
 * Checking one may compile a regular expression, so they are checked here, with pauses, and not by the schema.
 */
export async function readDrafts(drafts: readonly z.output<typeof ruleSetSchema>[]): Promise<RuleSet[]> {
  const pause = createPacer();
  const sets: RuleSet[] = [];
  for (const set of drafts) {
    const rules: RuleSet["rules"] = [];
    for (const rule of set.rules) {
      const conditions: Condition[] = [];
      for (const draft of rule.conditions) {
        await pause();
        const { attribute, operator } = draft;
        conditions.push(conditionSchema.safeParse(draft).data ?? { attribute, operator });
      }
      rules.push({ ...rule, conditions });
    }
    sets.push({ ...set, rules });
  }
  return sets;
}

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
