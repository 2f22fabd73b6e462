"use server";

import { action } from "@/app/action";
import * as levels from "@/lib/server/loggers/levels";
import { createLogger, deleteLoggers, moveLoggers } from "@/lib/server/loggers/verbs";

export const create = action(createLogger);
export const move = action(moveLoggers);
export const remove = action(deleteLoggers);
export const setLevel = action(levels.setLevel);
export const setRules = action(levels.setLevelRules);
