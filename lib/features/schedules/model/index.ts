export { describePlan, describeValue } from "./describe";
export {
  afterStep,
  isHeldByKill,
  isOpen,
  waitOf,
  type Plan,
  type ScheduleField,
  type ScheduleStatus,
  type ScheduleStep,
} from "./plan";
export { scheduleSchema } from "./schema";
