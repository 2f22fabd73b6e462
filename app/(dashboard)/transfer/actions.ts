"use server";

import { action } from "@/app/action";
import { applyImport } from "@/lib/server/transfer/verbs";

export const apply = action(applyImport);
