import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import {
  descriptionSchema,
  keySchema,
  nameSchema,
  omittable,
  orDefault,
  reportDuplicates,
} from "@/lib/base/schema/common";
import { ruleSchema, variantSchema } from "@/lib/engine/snapshot/rule-schema";
import { FLAG_TYPES, variantValueProblem } from "@/lib/engine/snapshot/variant-value";

/** These name SDK routes under /feature-flags. */
const RESERVED_KEYS = ["bootstrap", "evaluate"];

export const flagKeySchema = keySchema.refine(
  (key) => !RESERVED_KEYS.includes(key),
  `The keys ${RESERVED_KEYS.join(" and ")} are reserved.`,
);

export const flagEnvironmentSchema = z
  .object({
    enabled: orDefault(z.boolean(), () => false),
    killSwitch: orDefault(z.boolean(), () => false),
    defaultVariantKey: keySchema.nullable().default(null),
    dependsOn: keySchema.nullable().default(null),
    holdoutId: keySchema.nullable().default(null),
    rules: orDefault(
      z.array(ruleSchema).max(LIMITS.rulesPerEnvironment, `Use at most ${LIMITS.rulesPerEnvironment} rules.`),
      () => [],
    ),
  })
  .superRefine(({ rules }, ctx) =>
    reportDuplicates(
      rules.map((rule) => rule.id || undefined),
      (index, id) =>
        ctx.addIssue({
          code: "custom",
          path: ["rules", index, "id"],
          message: `Two rules have the id "${id}".`,
        }),
    ),
  );

/** The fields of a flag, unchecked against each other: forms and inputs pick from these. */
export const flagFields = z.object({
  key: flagKeySchema,
  name: orDefault(nameSchema, () => ""),
  description: orDefault(descriptionSchema, () => ""),
  tags: orDefault(z.array(nameSchema.min(1, "A tag cannot be empty.")).max(LIMITS.tagsPerFlag), () => []),
  owner: orDefault(nameSchema, () => ""),
  type: z.enum(FLAG_TYPES, { error: `A flag's type is one of ${FLAG_TYPES.join(", ")}.` }),
  clientVisible: orDefault(z.boolean(), () => false),
  archived: orDefault(z.boolean(), () => false),
  variants: z.array(variantSchema).min(1, "A flag needs a variant.").max(LIMITS.variantsPerFlag),
  /** A number flag's values are floats even if all are whole, which JSON cannot say. Stored only when true. */
  floatValues: omittable(z.boolean().transform((isSet) => isSet || undefined)),
  defaultVariantKey: keySchema,
  /** Holds only the environments in which something is set: read it with `flagEnvironment`. */
  environments: orDefault(z.record(keySchema, flagEnvironmentSchema), () => ({})),
});

export const flagSchema = flagFields.superRefine((flag, ctx) => {
  if (flag.floatValues && flag.type !== "numeric")
    ctx.addIssue({
      code: "custom",
      path: ["floatValues"],
      message: "Only a numeric flag can have float values.",
    });
  flag.variants.forEach(({ value }, index) => {
    const message = value === undefined ? null : variantValueProblem(flag.type, value);
    if (message) ctx.addIssue({ code: "custom", path: ["variants", index, "value"], message });
  });
  reportDuplicates(
    flag.variants.map((variant) => variant.key),
    (index, key) =>
      ctx.addIssue({
        code: "custom",
        path: ["variants", index, "key"],
        message: `Two variants have the key "${key}".`,
      }),
  );
});
export type FlagEnvironment = z.output<typeof flagEnvironmentSchema>;
export type Flag = z.output<typeof flagSchema>;
