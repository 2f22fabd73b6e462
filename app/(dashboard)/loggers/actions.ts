"use server";

import { action } from "@/app/action";
import { createLogger, deleteLoggers, moveLoggers } from "@/lib/features/levels";
import * as levels from "@/lib/features/levels/loggers/levels";

export const create = action(createLogger);
export const move = action(moveLoggers);
export const remove = action(deleteLoggers);
export const setLevel = action(levels.setLevel);
export const setRules = action(levels.setLevelRules);
