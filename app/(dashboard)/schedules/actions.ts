"use server";

import { action } from "@/app/action";
import { createSchedule, resumeSchedule } from "@/lib/features/schedules/begin";
import { cancelSchedule, deleteSchedule, pauseSchedule } from "@/lib/features/schedules/stop";

export const create = action(createSchedule);
export const pause = action(pauseSchedule);
export const resume = action(resumeSchedule);
export const cancel = action(cancelSchedule);
export const remove = action(deleteSchedule);
