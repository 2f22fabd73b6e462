import { action } from "@/app/action";
import {
  archiveFlag,
  createFlag,
  createHoldout,
  createSegment,
  deleteFlag,
  deleteHoldout,
  deleteSegment,
  duplicateFlag,
  killFlag,
  releaseFlag,
  replaceHoldout,
  replaceSegment,
  restoreFlag,
  saveFlagDraft,
  toggleFlag,
} from "@/lib/features/flags";

export const createFlagAction = action(createFlag);
export const saveFlagDraftAction = action(saveFlagDraft);
export const duplicateFlagAction = action(duplicateFlag);
export const archiveFlagAction = action(archiveFlag);
export const restoreFlagAction = action(restoreFlag);
export const deleteFlagAction = action(deleteFlag);
export const toggleFlagAction = action(toggleFlag);
export const killFlagAction = action(killFlag);
export const releaseFlagAction = action(releaseFlag);

export const createSegmentAction = action(createSegment);
export const replaceSegmentAction = action(replaceSegment);
export const deleteSegmentAction = action(deleteSegment);

export const createHoldoutAction = action(createHoldout);
export const replaceHoldoutAction = action(replaceHoldout);
export const deleteHoldoutAction = action(deleteHoldout);
