import { action } from "@/app/action";
import {
  createGroup,
  createLogger,
  deleteGroup,
  deleteLoggers,
  endBoost,
  extendBoost,
  moveLoggers,
  setLevel,
  setLevelRules,
  startBoost,
  updateGroup,
} from "@/lib/features/levels";

export const createLoggerAction = action(createLogger);
export const moveLoggersAction = action(moveLoggers);
export const deleteLoggersAction = action(deleteLoggers);
export const setLevelAction = action(setLevel);
export const setLevelRulesAction = action(setLevelRules);

export const createGroupAction = action(createGroup);
export const updateGroupAction = action(updateGroup);
export const deleteGroupAction = action(deleteGroup);

export const startBoostAction = action(startBoost);
export const extendBoostAction = action(extendBoost);
export const endBoostAction = action(endBoost);
