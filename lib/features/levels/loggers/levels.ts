import { z } from "zod";
import { sameJson, type Json } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { keySchema } from "@/lib/base/schema/common";
import { normaliseLoggerName } from "@/lib/engine/level";
import { levelSchema } from "@/lib/engine/level-schema";
import { requireEnvironment } from "@/lib/kernel/runtime/find";
import type { Change } from "@/lib/kernel/write/change";
import { checkSeen } from "@/lib/kernel/write/conflict";
import { command } from "@/lib/kernel/write/verb";
import { levelSettingSchema, type Logger, type LogGroup } from "../model/schema";
import { blankLogger, levelIn, settingIn, withLevel, withSetting, type LevelTarget } from "../model/settings";

const targetFields = {
  kind: z.enum(["logger", "group"]),
  key: z.string().trim().min(1).max(LIMITS.nameLength),
};

function find(change: Change, { kind, key }: LevelTarget, environment: string | null): Logger | LogGroup {
  if (environment !== null) requireEnvironment(change.configuration, environment);
  if (kind === "group") return change.find("group", key);
  const name = normaliseLoggerName(key);
  return change.configuration.logger.get(name) ?? blankLogger(name);
}

/** Sets or clears one level of a logger or a group: an environment's, or with null the base level. */
export const setLevel = command(
  {
    role: "editor",
    input: z.object({
      ...targetFields,
      environment: keySchema.nullable(),
      level: levelSchema.nullable(),
      /** The level that the writer saw there. Without it the write is unconditional. */
      seen: levelSchema.nullable().optional(),
    }),
  },
  (change, { environment, level, seen, ...target }) => {
    const document = find(change, target, environment);
    const current = levelIn(document, environment);
    if (current === level) return;
    const what = current ? `set this level to ${current}` : "cleared this level";
    checkSeen(current, seen, `Someone else has just ${what}. Look again, then set yours.`);
    change.put(target.kind, withLevel(document, environment, level));
  },
);

export const setLevelRules = command(
  {
    role: "editor",
    input: z.object({
      ...targetFields,
      environment: keySchema,
      rules: levelSettingSchema.shape.rules,
      /** The rules that the writer started from. */
      seen: z.array(z.unknown()).optional(),
    }),
  },
  (change, { environment, rules, seen, ...target }) => {
    const document = find(change, target, environment);
    const current = settingIn(document, environment).rules;
    if (sameJson(current, rules)) return;
    const details = { rules: current as Json };
    checkSeen(current, seen, "Someone else has changed these rules since you opened them.", details);
    change.put(target.kind, withSetting(document, environment, { rules }));
  },
);
