"use server";

import { action } from "@/app/action";
import { endBoost, extendBoost, startBoost } from "@/lib/features/levels";

export const start = action(startBoost);
export const extend = action(extendBoost);
export const end = action(endBoost);
