"use server";

import { action } from "@/app/action";
import { applyReviewedImport } from "@/lib/features/transfer/verbs";

export const apply = action(applyReviewedImport);
