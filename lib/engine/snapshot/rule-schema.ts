import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import {
  descriptionSchema,
  jsonSchema,
  keySchema,
  nameSchema,
  omittable,
  orDefault,
  percentageSchema,
} from "@/lib/base/schema/common";
import { refusing } from "@/lib/base/schema/unknown-fields";
import { conditionsSchema, logicSchema } from "../conditions/schema";
import { levelSchema } from "../level-schema";
import { bucketingSchema } from "./bucketing";

export const variantSchema = refusing(
  "suspect",
  z.object({ key: keySchema, value: jsonSchema, name: omittable(nameSchema) }),
);

const weightSchema = z.object({
  variantKey: keySchema,
  weight: z.number({ error: "Enter a weight." }).min(0, "A weight is at least 0.").max(1e9),
});

export const ruleSchema = z
  .object({
    /** Empty until the server gives it one. */
    id: orDefault(keySchema.or(z.literal("")), () => ""),
    description: omittable(descriptionSchema),
    priority: orDefault(z.number(), () => 0),
    conditions: conditionsSchema,
    logic: omittable(logicSchema),
    rolloutPercentage: omittable(percentageSchema),
    rolloutSeed: omittable(z.string().max(LIMITS.keyLength)),
    stickyBy: omittable(z.string().trim().min(1, "Name an attribute.").max(LIMITS.nameLength)),
    /** Left out for our own. */
    bucketing: omittable(bucketingSchema),
    variantKey: omittable(keySchema),
    variantWeights: omittable(z.array(weightSchema).max(LIMITS.variantsPerFlag)),
  })
  .superRefine((rule, ctx) => {
    if ((rule.variantKey === undefined) === (rule.variantWeights === undefined)) {
      const message = "A rule has either variantKey or variantWeights.";
      ctx.addIssue({ code: "custom", path: ["variantKey"], message });
    } else if (rule.variantWeights?.every(({ weight }) => weight === 0)) {
      const message = "Give at least one variant a weight above 0.";
      ctx.addIssue({ code: "custom", path: ["variantWeights"], message });
    }
  });

export type Variant = z.output<typeof variantSchema>;
export type Rule = z.output<typeof ruleSchema>;

export const levelRuleSchema = z.object({
  conditions: conditionsSchema.refine(
    (conditions) => conditions.length > 0,
    "A level rule needs a condition.",
  ),
  level: levelSchema,
});

export type LevelRule = z.output<typeof levelRuleSchema>;
