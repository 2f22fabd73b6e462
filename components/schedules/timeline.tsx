"use client";

import { Circle, CircleCheck, CircleDashed, CircleDot, CircleX, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { describeDuration } from "@/components/ui/describe-duration";
import { Countdown } from "@/components/ui/time";
import { capitalise } from "@/lib/base/text/format";
import { SECOND_MS } from "@/lib/base/time";
import { describeValue, waitOf } from "@/lib/features/schedules/model";
import { cn } from "../ui/cn";
import { formatInstant } from "../ui/format-time";
import { useHydrated } from "../ui/use-hydrated";
import { milestonesOf, type Milestone, type Progress } from "./milestones";

const STATES: Record<Milestone["state"], { Icon: LucideIcon; label: string; color: string }> = {
  done: { Icon: CircleCheck, label: "Done", color: "text-success" },
  next: { Icon: CircleDot, label: "Next", color: "text-accent-text" },
  later: { Icon: Circle, label: "Later", color: "text-muted" },
  failed: { Icon: CircleX, label: "Failed", color: "text-danger" },
  dropped: { Icon: CircleDashed, label: "Not taken", color: "text-muted" },
};

/** In the viewer's zone, and in UTC where that is another. */
function Moment({ time }: { time: number }): ReactNode {
  const inBrowser = useHydrated();
  const iso = new Date(time).toISOString();
  if (!inBrowser) return <time dateTime={iso}>{iso.slice(0, 16).replace("T", " ")} UTC</time>;
  const [local, utc] = [formatInstant(time), formatInstant(time, "UTC")];
  return (
    <>
      <time dateTime={iso} className="text-fg">
        {local}
      </time>
      {local !== utc && <span>{utc}</span>}
    </>
  );
}

function Share({ percentage, done }: { percentage: number; done: boolean }): ReactNode {
  return (
    <span aria-hidden className="h-1.5 w-28 shrink-0 overflow-hidden rounded-full bg-subtle">
      <span
        className={cn(
          "block h-full rounded-full",
          done ? "bg-success" : "bg-control",
          percentage > 0 && "min-w-1",
        )}
        style={{ width: `${percentage}%` }}
      />
    </span>
  );
}

/** A schedule's steps from top to bottom, with the waits between them. */
export function Timeline({ schedule }: { schedule: Progress }): ReactNode {
  const milestones = milestonesOf(schedule);
  return (
    <ol aria-label="Steps">
      {milestones.map(({ value, state, time }, index) => {
        const { Icon, label, color } = STATES[state];
        const following = milestones[index + 1];
        const counting = state === "next" && schedule.nextStepAt;
        return (
          <li key={index} aria-current={state === "next" ? "step" : undefined} className="flex gap-2.5">
            <div className="flex flex-col items-center pt-0.5">
              <Icon role="img" aria-label={label} className={cn("size-4 shrink-0", color)} />
              {following && (
                <span
                  className={cn(
                    "mt-0.5 w-px grow",
                    following.state === "done" ? "bg-success" : "bg-line-strong",
                  )}
                />
              )}
            </div>
            <div className="min-w-0 grow">
              <div className="flex flex-wrap items-center gap-x-3">
                <span className="min-w-10 font-medium wrap-anywhere tabular-nums">
                  {typeof value === "string" ? value : capitalise(describeValue(value))}
                </span>
                {typeof value === "number" && <Share percentage={value} done={state === "done"} />}
                <span className="flex flex-wrap gap-x-3 text-xs leading-5 text-muted tabular-nums">
                  {time !== null && <Moment time={time} />}
                  {counting && (
                    <span className="font-medium text-accent-text">
                      Due in <Countdown until={counting} ended="a moment" />
                    </span>
                  )}
                </span>
              </div>
              {following && (
                <p className="pt-0.5 pb-1.5 text-xs text-muted">
                  wait {describeDuration(Math.round(waitOf(following) / SECOND_MS))}
                </p>
              )}
            </div>
          </li>
        );
      })}
    </ol>
  );
}
