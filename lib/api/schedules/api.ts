import { z } from "zod";
import { SCHEDULE_FIELDS, SCHEDULE_STATUSES } from "@/lib/core/schedules/plan";
import { stepSchema } from "@/lib/core/schema/schedule";
import { createSchedule, resumeSchedule } from "@/lib/server/schedules/begin";
import { getSchedule, listSchedules, scheduleFilterSchema } from "@/lib/server/schedules/read";
import { cancelSchedule, deleteSchedule, pauseSchedule } from "@/lib/server/schedules/stop";
import type { ScheduleView } from "@/lib/server/schedules/view";
import type { CapabilityApi } from "../http/capability";
import { META_FIELDS } from "../jsonapi/documents";
import { queryList } from "../jsonapi/query-list";
import { defineResource } from "../jsonapi/resource";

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

const schedules = defineResource<ScheduleView>({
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

export const schedulesApi: CapabilityApi = { resources: [schedules] };
