export { listSchedules as list } from "@/lib/features/schedules/read";
