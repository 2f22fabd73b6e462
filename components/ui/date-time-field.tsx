"use client";

import { useState, type ReactNode } from "react";
import { MINUTE_MS } from "@/lib/base/time";
import { Field, type FieldProps } from "./field";
import { formatInstant } from "./format-time";
import { Input } from "./input";
import { useNow } from "./use-now";

interface DateTimeFieldProps extends Omit<FieldProps, "children"> {
  /** An RFC 3339 instant, or the empty string. */
  value: string | null;
  /** Gets an instant in UTC, or the empty string while the field is incomplete. */
  onValueChange: (value: string) => void;
  seconds?: boolean;
  disabled?: boolean;
}

function toWallClock(instant: string, seconds: boolean): string {
  const date = new Date(instant);
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE_MS)
    .toISOString()
    .slice(0, seconds ? 19 : 16);
}

function toInstant(wallClock: string): string {
  const date = new Date(wallClock);
  return Number.isNaN(date.getTime()) ? "" : date.toISOString();
}

/** "Europe/Berlin, UTC+02:00": the offset is the one at that time, which in another season is not today's. */
function zoneAt(time: number): string {
  const format = new Intl.DateTimeFormat("en", { timeZoneName: "longOffset" });
  const offset = format.formatToParts(time).find(({ type }) => type === "timeZoneName")?.value ?? "";
  const { timeZone } = format.resolvedOptions();
  return timeZone === "UTC" ? timeZone : `${timeZone}, ${offset.replace("GMT", "UTC")}`;
}

/** A date and time in the browser's zone. The label names the zone, and the hint gives the same moment in UTC. */
export function DateTimeField({
  value,
  onValueChange,
  seconds = false,
  disabled,
  label,
  hint,
  ...field
}: DateTimeFieldProps): ReactNode {
  const now = useNow(MINUTE_MS);
  // What was typed stays as typed while it means `value`: half-typed years would not survive a round trip.
  const [typed, setTyped] = useState("");
  const instant = toInstant(value ?? "");
  const text = toInstant(typed) === instant ? typed : now === null ? "" : toWallClock(instant, seconds);
  return (
    <Field
      {...field}
      label={
        <>
          {label}
          {now !== null && (
            <span className="font-normal text-muted"> ({zoneAt(instant ? Date.parse(instant) : now)})</span>
          )}
        </>
      }
      hint={
        (hint || instant) && (
          <>
            {instant && now !== null && `That is ${formatInstant(instant, "UTC")}. `}
            {hint}
          </>
        )
      }
    >
      <Input
        type="datetime-local"
        step={seconds ? 1 : 60}
        max="9999-12-31T23:59"
        disabled={disabled}
        value={text}
        onChange={(event) => {
          setTyped(event.target.value);
          onValueChange(toInstant(event.target.value));
        }}
      />
    </Field>
  );
}
