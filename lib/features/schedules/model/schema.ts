import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { instantSchema, keySchema, percentageSchema } from "@/lib/base/schema/common";
import { DAY_MS, SECOND_MS } from "@/lib/base/time";
import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";
import { SCHEDULE_FIELDS, type ScheduleField } from "./plan";

const waitSchema = z
  .string({ error: "A wait is an ISO 8601 duration, such as PT30M or P1D." })
  .superRefine((text, ctx) => {
    const wait = durationToMilliseconds(text);
    if (wait === null) ctx.addIssue("A wait is an ISO 8601 duration, such as PT30M or P1D.");
    else if (wait < SECOND_MS || wait > LIMITS.scheduleWaitDays * DAY_MS)
      ctx.addIssue(`A wait is from 1 second to ${LIMITS.scheduleWaitDays} days.`);
  });

export const stepSchema = z.object({
  value: z.union([z.boolean(), z.number(), z.string(), z.null()], { error: "Give the step's value." }),
  wait: waitSchema.nullable().default(null),
});

const VALUE_SCHEMAS: Record<ScheduleField, z.ZodType> = {
  enabled: z.boolean({ error: "Use true or false." }),
  percentage: percentageSchema,
  default_variant: z
    .string({ error: "Use a variant's key, or null for the safe value." })
    .pipe(keySchema)
    .nullable(),
};

export const scheduleSchema = z
  .object({
    flag: z.string({ error: "Name a flag." }).pipe(keySchema),
    environment: z.string({ error: "Name an environment." }).pipe(keySchema),
    field: z.enum(SCHEDULE_FIELDS, { error: `The field is one of ${SCHEDULE_FIELDS.join(", ")}.` }),
    ruleId: keySchema.nullable().default(null),
    /** The time of the first step: by default, now. */
    startsAt: instantSchema.nullish(),
    steps: z
      .array(stepSchema, { error: "Give a list of steps." })
      .min(1, "A schedule needs a step.")
      .max(LIMITS.stepsPerSchedule, `A schedule has at most ${LIMITS.stepsPerSchedule} steps.`),
  })
  .superRefine(({ field, ruleId, steps }, ctx) => {
    const report = (message: string, ...path: (string | number)[]): void =>
      ctx.addIssue({ code: "custom", path, message });
    if (field === "percentage" && !ruleId) report("Name the rule whose percentage changes.", "ruleId");
    if (field !== "percentage" && ruleId) report("Only a percentage belongs to a rule.", "ruleId");
    steps.forEach(({ value, wait }, index) => {
      const problem = VALUE_SCHEMAS[field].safeParse(value).error?.issues[0];
      if (problem) report(problem.message, "steps", index, "value");
      if (index === 0 && wait)
        report("The first step is taken at the start, with no wait.", "steps", 0, "wait");
      if (index > 0 && !wait) report("Say how long to wait before this step.", "steps", index, "wait");
    });
  });

export type ScheduleInput = z.input<typeof scheduleSchema>;
