import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { instantSchema } from "@/lib/base/schema/common";
import { DAY_SECONDS } from "@/lib/base/time";
import { levelSchema } from "@/lib/engine/level-schema";
import { boostFields } from "./schema";

export const BOOST_TOO_LONG = `A boost lasts at most ${LIMITS.boostSeconds / DAY_SECONDS} days.`;

export const boostSecondsSchema = z
  .int({ error: "Enter a whole number of seconds." })
  .min(1, "A boost lasts at least a second.")
  .max(LIMITS.boostSeconds, BOOST_TOO_LONG);

/** What starts a boost. A duration counts from the server's clock, so a browser's wrong clock cannot spoil it. */
export const boostInputSchema = boostFields.omit({ key: true, startedBy: true }).extend({
  level: levelSchema.refine(
    (level) => level !== "SILENT",
    "A boost makes a logger louder, which SILENT never does.",
  ),
  expiresAt: instantSchema.nullish(),
  durationSeconds: boostSecondsSchema.nullish(),
});
