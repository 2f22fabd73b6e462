"use client";

import { History } from "lucide-react";
import { useState, type FormEvent, type ReactNode } from "react";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { DateTimeField } from "@/components/ui/date-time-field";
import { Popover } from "@/components/ui/popover";
import { AbsoluteTime } from "@/components/ui/time";
import { useNow } from "@/components/ui/use-now";
import { instantSchema } from "@/lib/base/schema/common";
import { MINUTE_MS } from "@/lib/base/time";

interface MomentProps {
  /** An instant, or the empty string for now. */
  at: string;
  onChange: (at: string) => void;
}

function MomentForm({ at, onChange }: MomentProps): ReactNode {
  const [typed, setTyped] = useState(
    () => at || new Date(Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS).toISOString(),
  );
  const [error, setError] = useState<string>();

  function submit(event: FormEvent): void {
    event.preventDefault();
    const moment = instantSchema.safeParse(typed);
    if (moment.success) onChange(moment.data);
    else setError(typed ? moment.error.issues[0]?.message : "Enter a date and a time.");
  }

  return (
    <form onSubmit={submit} noValidate className="flex flex-col gap-3">
      <DateTimeField seconds label="Moment" value={typed} onValueChange={setTyped} error={error} />
      <Button type="submit" variant="primary" className="self-end">
        Go to this moment
      </Button>
    </form>
  );
}

export function MomentPicker({ at, onChange }: MomentProps): ReactNode {
  const [open, setOpen] = useState(false);
  const trigger = (
    <Button>
      <History />
      Time travel
    </Button>
  );
  return (
    <Popover aria-label="Time travel" align="end" trigger={trigger} open={open} onOpenChange={setOpen}>
      <MomentForm
        at={at}
        onChange={(moment) => {
          setOpen(false);
          onChange(moment);
        }}
      />
    </Popover>
  );
}

/** Stays in view while the evaluator is away from the present. */
export function MomentBanner({ at, onChange }: MomentProps): ReactNode {
  const future = Date.parse(at) > (useNow(10_000) ?? Infinity) + 10_000;
  return (
    <Banner
      tone="warning"
      icon={<History />}
      title={
        <>
          Evaluating as of <AbsoluteTime value={at} />
        </>
      }
      action={
        <Button size="sm" onClick={() => onChange("")}>
          Back to now
        </Button>
      }
    >
      {future
        ? "That is in the future: this is today's configuration with the clock moved on, without scheduled changes."
        : "Flags, segments, levels and boosts are as they were then. Contexts, and levels set in code, are as they are now."}
    </Banner>
  );
}
