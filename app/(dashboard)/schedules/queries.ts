export { listSchedules as list } from "@/lib/server/schedules/read";
