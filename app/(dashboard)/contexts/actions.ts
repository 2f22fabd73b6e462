"use server";

import { action } from "@/app/action";
import { deleteContext } from "@/lib/server/contexts/verbs";

export const remove = action(deleteContext);
