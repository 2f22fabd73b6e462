"use server";

import { action } from "@/app/action";
import { applyReviewedImport } from "@/lib/features/transfer";

export const apply = action(applyReviewedImport);
