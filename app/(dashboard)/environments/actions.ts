"use server";

import { action } from "@/app/action";
import { deleteEnvironment } from "@/lib/features/environments/delete";
import { createEnvironment, moveEnvironment, replaceEnvironment } from "@/lib/features/environments/verbs";

export const create = action(createEnvironment);
export const replace = action(replaceEnvironment);
export const move = action(moveEnvironment);
export const remove = action(deleteEnvironment);
