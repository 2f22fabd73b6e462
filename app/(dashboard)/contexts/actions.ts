"use server";

import { action } from "@/app/action";
import { deleteContext } from "@/lib/features/insight";

export const remove = action(deleteContext);
