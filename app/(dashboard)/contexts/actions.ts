"use server";

import { action } from "@/app/action";
import { deleteContext } from "@/lib/features/insight/contexts/verbs";

export const remove = action(deleteContext);
