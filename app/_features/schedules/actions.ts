import { action } from "@/app/action";
import {
  cancelSchedule,
  createSchedule,
  deleteSchedule,
  pauseSchedule,
  resumeSchedule,
} from "@/lib/features/schedules";

export const createScheduleAction = action(createSchedule);
export const pauseScheduleAction = action(pauseSchedule);
export const resumeScheduleAction = action(resumeSchedule);
export const cancelScheduleAction = action(cancelSchedule);
export const deleteScheduleAction = action(deleteSchedule);
