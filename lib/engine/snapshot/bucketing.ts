import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { omittable } from "@/lib/base/schema/common";

/** It is hashed, so it is never trimmed, and may be empty. */
const hashedText = z.string().max(LIMITS.descriptionLength);

const unleashSchema = z.strictObject({
  kind: z.literal("unleash"),
  /** The strategy's `groupId`. Rules with the same group take the same people first. */
  group: hashedText,
  // These three are for a split, and are left out where they equal `group`, `stickyBy` and 1,000.
  variantGroup: omittable(hashedText),
  /** An attribute, or `default`. */
  variantStickyBy: omittable(z.string().trim().min(1, "Name an attribute.").max(LIMITS.nameLength)),
  variantBuckets: omittable(z.int().positive()),
});

const flagdSchema = z.strictObject({
  kind: z.literal("flagd"),
  // The text before and after the id in what is hashed.
  prefix: omittable(hashedText),
  suffix: omittable(hashedText),
});

/** Another tool's way of putting people in buckets, which an imported rule keeps. */
export const bucketingSchema = z.discriminatedUnion("kind", [unleashSchema, flagdSchema], {
  error: (issue) => (issue.code === "invalid_union" ? "A kind of bucketing is unleash or flagd." : undefined),
});

export type UnleashBucketing = z.output<typeof unleashSchema>;
export type FlagdBucketing = z.output<typeof flagdSchema>;
export type Bucketing = z.output<typeof bucketingSchema>;
