"use server";

import { action } from "@/app/action";
import { undoEvent } from "@/lib/server/audit/undo";

export const undo = action(undoEvent);
