"use server";

import { action } from "@/app/action";
import {
  createEnvironment,
  deleteEnvironment,
  moveEnvironment,
  replaceEnvironment,
} from "@/lib/features/environments";

export const create = action(createEnvironment);
export const replace = action(replaceEnvironment);
export const move = action(moveEnvironment);
export const remove = action(deleteEnvironment);
