"use server";

import { action } from "@/app/action";
import { applyReviewedImport } from "@/lib/server/transfer/verbs";

export const apply = action(applyReviewedImport);
