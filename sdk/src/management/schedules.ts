import type { ScheduleField, ScheduleStatus, ScheduleStep } from "@/lib/features/schedules/model";
import { endpoint, type Creatable, type Deletable, type Readable, type WriteOptions } from "./collection";
import type { Http } from "./http";

/** The values that one field of a flag takes in turn: a timed change, or with more than one step a ramp. */
export interface Schedule {
  readonly id: string;
  readonly flag: string;
  readonly environment: string;
  readonly field: ScheduleField;
  readonly rule_id: string | null;
  readonly starts_at: string;
  readonly steps: ScheduleStep[];
  readonly summary: string;
  /** The rule as it reads now. */
  readonly rule: string | null;
  readonly status: ScheduleStatus;
  /** Why it is paused, cancelled or failed. */
  readonly reason: string | null;
  /** Why the next step would fail if it were due now. */
  readonly problem: string | null;
  /** When each step so far was taken. */
  readonly applied_at: string[];
  readonly next_step_at: string | null;
  readonly author: string;
  readonly comment: string | null;
  readonly change_request_id: string | null;
  readonly approved_by: string | null;
  readonly version: number;
  readonly created_at: string;
  readonly updated_at: string;
}

/** Every step but the first has a `wait` before it, in ISO 8601: `PT30M`, `P1D`. */
type Steps<Value> = { value: Value; wait?: string | null }[];

/** Without `starts_at`, the first step is taken now. */
export type ScheduleInput = { flag: string; environment: string; starts_at?: string } & (
  | { field: "enabled"; steps: Steps<boolean> }
  | { field: "percentage"; rule_id: string; steps: Steps<number> }
  | { field: "default_variant"; steps: Steps<string | null> }
);

export interface SchedulesApi extends Readable<Schedule>, Creatable<Schedule, ScheduleInput>, Deletable {
  pause(id: string, options?: WriteOptions): Promise<Schedule>;
  /** The wait before the next step starts again. */
  resume(id: string, options?: WriteOptions): Promise<Schedule>;
  cancel(id: string, options?: WriteOptions): Promise<Schedule>;
}

export function schedulesApi(http: Http): SchedulesApi {
  const { readable, all, act } = endpoint<Schedule, ScheduleInput>(http, "schedules", "schedule");
  return {
    ...readable,
    create: all.create,
    delete: all.delete,
    pause: (id, options) => act(id, "pause", options),
    resume: (id, options) => act(id, "resume", options),
    cancel: (id, options) => act(id, "cancel", options),
  };
}
