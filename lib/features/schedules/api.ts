import { z } from "zod";
import { META_FIELDS } from "@/lib/http/jsonapi/documents";
import { queryList } from "@/lib/http/jsonapi/query-list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { createSchedule, resumeSchedule } from "./begin";
import { SCHEDULE_FIELDS, SCHEDULE_STATUSES } from "./model/plan";
import { stepSchema } from "./model/schema";
import { getSchedule, listSchedules, scheduleFilterSchema } from "./read";
import { cancelSchedule, deleteSchedule, pauseSchedule } from "./stop";
import type { ScheduleView } from "./view";

const fields = z.object({
  flag: z.string(),
  environment: z.string(),
  field: z.enum(SCHEDULE_FIELDS),
  ruleId: z.string().nullable(),
  startsAt: z.iso.datetime(),
  steps: z.array(stepSchema),
  summary: z.string(),
  rule: z.string().nullable().describe("The rule as it reads now."),
  status: z.enum(SCHEDULE_STATUSES),
  reason: z.string().nullable().describe("Why it is paused, cancelled or failed."),
  problem: z.string().nullable().describe("Why the next step would fail if it were due now."),
  appliedAt: z.array(z.iso.datetime()).describe("When each step so far was taken."),
  nextStepAt: z.iso.datetime().nullable(),
  author: z.string(),
  comment: z.string().nullable(),
  changeRequestId: z.string().nullable(),
  approvedBy: z.string().nullable(),
  ...META_FIELDS,
});

export const schedulesResource = defineResource<ScheduleView>({
  path: "schedules",
  type: "schedule",
  fields,
  present: (schedule) => ({ ...schedule }),
  list: queryList(listSchedules, scheduleFilterSchema),
  get: getSchedule,
  create: createSchedule,
  remove: deleteSchedule,
  actions: { pause: pauseSchedule, resume: resumeSchedule, cancel: cancelSchedule },
});
