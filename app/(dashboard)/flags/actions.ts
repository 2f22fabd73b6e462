"use server";

import { action } from "@/app/action";
import {
  archiveFlag,
  createFlag,
  deleteFlag,
  duplicateFlag,
  killFlag,
  releaseFlag,
  restoreFlag,
  saveFlagDraft,
  toggleFlag,
} from "@/lib/features/flags";

export const create = action(createFlag);
export const saveDraft = action(saveFlagDraft);
export const duplicate = action(duplicateFlag);
export const archive = action(archiveFlag);
export const restore = action(restoreFlag);
export const remove = action(deleteFlag);
export const toggle = action(toggleFlag);
export const kill = action(killFlag);
export const release = action(releaseFlag);
