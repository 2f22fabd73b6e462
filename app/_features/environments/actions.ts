import { action } from "@/app/action";
import {
  createEnvironment,
  deleteEnvironment,
  moveEnvironment,
  replaceEnvironment,
} from "@/lib/features/environments";

export const createEnvironmentAction = action(createEnvironment);
export const replaceEnvironmentAction = action(replaceEnvironment);
export const moveEnvironmentAction = action(moveEnvironment);
export const deleteEnvironmentAction = action(deleteEnvironment);
