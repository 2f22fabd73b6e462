"use server";

import { action } from "@/app/action";
import { createGroup, deleteGroup, updateGroup } from "@/lib/features/levels";

export const create = action(createGroup);
export const update = action(updateGroup);
export const remove = action(deleteGroup);
