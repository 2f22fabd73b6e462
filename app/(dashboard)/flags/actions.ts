"use server";

import { action } from "@/app/action";
import { saveFlagDraft } from "@/lib/features/flags/draft";
import { archiveFlag, duplicateFlag, restoreFlag } from "@/lib/features/flags/lifecycle";
import { createFlag, deleteFlag } from "@/lib/features/flags/save";
import { killFlag, releaseFlag, toggleFlag } from "@/lib/features/flags/switches";

export const create = action(createFlag);
export const saveDraft = action(saveFlagDraft);
export const duplicate = action(duplicateFlag);
export const archive = action(archiveFlag);
export const restore = action(restoreFlag);
export const remove = action(deleteFlag);
export const toggle = action(toggleFlag);
export const kill = action(killFlag);
export const release = action(releaseFlag);
