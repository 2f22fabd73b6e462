"use server";

import { action } from "@/app/action";
import { createHoldout, deleteHoldout, replaceHoldout } from "@/lib/features/flags";

export const create = action(createHoldout);
export const replace = action(replaceHoldout);
export const remove = action(deleteHoldout);
