import { action } from "@/app/action";
import { applyReviewedImport } from "@/lib/features/transfer";

export const applyReviewedImportAction = action(applyReviewedImport);
