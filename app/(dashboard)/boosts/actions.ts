"use server";

import { action } from "@/app/action";
import { endBoost, extendBoost, startBoost } from "@/lib/server/boosts/verbs";

export const start = action(startBoost);
export const extend = action(extendBoost);
export const end = action(endBoost);
