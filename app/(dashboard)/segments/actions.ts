"use server";

import { action } from "@/app/action";
import { createSegment, deleteSegment, replaceSegment } from "@/lib/features/flags";

export const create = action(createSegment);
export const replace = action(replaceSegment);
export const remove = action(deleteSegment);
