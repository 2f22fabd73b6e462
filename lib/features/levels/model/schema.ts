import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import { descriptionSchema, instantSchema, keySchema, nameSchema, orDefault } from "@/lib/base/schema/common";
import { conditionsSchema } from "@/lib/engine/conditions/schema";
import { normaliseLoggerName } from "@/lib/engine/level";
import { levelSchema } from "@/lib/engine/level-schema";
import { levelRuleSchema } from "@/lib/engine/snapshot/rule-schema";

/** A logger's name as it was written. */
export const loggerSpellingSchema = z
  .string({ error: "Enter a logger name." })
  .trim()
  .min(1, "Enter a logger name.")
  .max(LIMITS.nameLength, `A logger name has at most ${LIMITS.nameLength} characters.`);

export const loggerNameSchema = loggerSpellingSchema.transform(normaliseLoggerName);

export const levelSettingSchema = z.object({
  level: levelSchema.nullable().default(null),
  rules: orDefault(z.array(levelRuleSchema).max(LIMITS.rulesPerEnvironment), () => []),
});

const levelFields = {
  name: orDefault(nameSchema, () => ""),
  /** The base level, for every environment. */
  level: levelSchema.nullable().default(null),
  /** Holds only the environments in which something is set. */
  environments: orDefault(z.record(keySchema, levelSettingSchema), () => ({})),
};

export const loggerSchema = z.object({
  key: loggerNameSchema,
  ...levelFields,
  group: keySchema.nullable().default(null),
});

export const logGroupSchema = z.object({
  key: keySchema,
  ...levelFields,
  parent: keySchema.nullable().default(null),
});

/** The fields of a boost, unchecked against each other. */
export const boostFields = z.object({
  /** Generated: a boost has no name. */
  key: keySchema,
  logger: loggerNameSchema.nullable().default(null),
  group: keySchema.nullable().default(null),
  environment: keySchema,
  level: levelSchema,
  expiresAt: instantSchema,
  service: nameSchema.min(1, "Name a service.").nullable().default(null),
  /** The id of the one instance that it is for. Absent from the boosts that 0.1.0 stored. */
  instance: nameSchema.min(1, "Name an instance.").nullish(),
  conditions: conditionsSchema,
  /** Loggers to leave alone, with their descendants. */
  except: orDefault(z.array(loggerNameSchema).max(LIMITS.loggersPerReport), () => []),
  reason: orDefault(descriptionSchema, () => ""),
  startedBy: orDefault(z.string(), () => ""),
});

export const boostSchema = boostFields.refine((boost) => (boost.logger === null) !== (boost.group === null), {
  path: ["logger"],
  error: "A boost names either a logger or a group.",
});
export type LevelSetting = z.output<typeof levelSettingSchema>;
export type Logger = z.output<typeof loggerSchema>;
export type LogGroup = z.output<typeof logGroupSchema>;
export type Boost = z.output<typeof boostSchema>;
