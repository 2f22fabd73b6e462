"use server";

import { action } from "@/app/action";
import {
  cancelSchedule,
  createSchedule,
  deleteSchedule,
  pauseSchedule,
  resumeSchedule,
} from "@/lib/features/schedules";

export const create = action(createSchedule);
export const pause = action(pauseSchedule);
export const resume = action(resumeSchedule);
export const cancel = action(cancelSchedule);
export const remove = action(deleteSchedule);
