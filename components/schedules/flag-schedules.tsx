"use client";

import { CalendarClock } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Link } from "@/components/ui/link";
import { onDemand } from "@/components/ui/on-demand";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { clearDraftOf } from "../drafts/use-draft";
import { Button } from "../ui/button";
import { Section } from "../ui/card";
import { Dialog } from "../ui/dialog";
import { ScheduleCard } from "./schedule-card";

const ScheduleForm = onDemand(async () => (await import("./schedule-form")).ScheduleForm);

const SHOWN = 10;

/** A flag's open and failed schedules in one environment, and the way to a new one. */
export function FlagSchedules({ flagKey, environment }: { flagKey: string; environment: string }): ReactNode {
  const flag = useDashboardQuery("flags.detail", { id: flagKey }).data?.flag;
  const filter = { flag: flagKey, environment, pageSize: SHOWN };
  const open = useDashboardQuery("schedules.list", { ...filter, status: "open", oldestFirst: true }).data;
  const failed = useDashboardQuery("schedules.list", { ...filter, status: "failed" }).data;
  const [creating, setCreating] = useState(false);
  const { canEdit } = useViewer();
  const subject = `new-schedule/${flagKey}/${environment}`;
  function close(): void {
    clearDraftOf(subject);
    setCreating(false);
  }

  const create = canEdit && flag && !flag.archived && (
    <Dialog
      open={creating}
      onOpenChange={(open) => (open ? setCreating(true) : close())}
      title={`Schedule a change to ${flagKey}`}
      description="Each step changes this one setting, and leaves the rest of the flag as it is then."
      trigger={
        <Button>
          <CalendarClock />
          New schedule
        </Button>
      }
    >
      <ScheduleForm flag={flag} environment={environment} subject={subject} onDone={close} />
    </Dialog>
  );
  return (
    <Section
      title="Schedules"
      description="Change it at a set time, or ramp a rule up in steps."
      actions={create}
    >
      {[...(failed?.items ?? []), ...(open?.items ?? [])].map((schedule) => (
        <ScheduleCard key={`${schedule.id} ${schedule.status === "failed"}`} schedule={schedule} onFlagPage />
      ))}
      {open && open.total > SHOWN && (
        <Link href="/schedules" className="link w-fit">
          See all {open.total}
        </Link>
      )}
    </Section>
  );
}
