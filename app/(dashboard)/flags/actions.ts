"use server";

import { action } from "@/app/action";
import * as switches from "@/lib/server/flags/switches";

export const toggle = action(switches.toggleFlag);
