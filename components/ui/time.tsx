"use client";

import type { ReactNode } from "react";
import { cn } from "./cn";
import { formatInstant, formatRelative, formatRemaining } from "./format-time";
import { useHydrated } from "./use-hydrated";
import { useNow } from "./use-now";

interface TimeProps {
  value: Date | string | number;
  className?: string;
}

const REFRESH_MS = 10_000;

/** "5 minutes ago", kept current, with the exact time on hover. */
export function RelativeTime({ value, className }: TimeProps): ReactNode {
  const now = useNow(REFRESH_MS);
  const date = new Date(value);
  return (
    <time
      dateTime={date.toISOString()}
      title={now === null ? undefined : formatInstant(date)}
      className={cn("whitespace-nowrap", className)}
    >
      {now === null ? date.toISOString().slice(0, 10) : formatRelative(date.getTime(), now)}
    </time>
  );
}

/** The exact time in the browser's zone, which it names. */
export function AbsoluteTime({ value, className }: TimeProps): ReactNode {
  const inBrowser = useHydrated();
  const iso = new Date(value).toISOString();
  return (
    <time dateTime={iso} className={className}>
      {inBrowser ? formatInstant(value) : `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`}
    </time>
  );
}

interface CountdownProps {
  until: Date | string | number;
  /** Shown once the time has passed. */
  ended?: string;
  className?: string;
}

export function Countdown({ until, ended = "ended", className }: CountdownProps): ReactNode {
  const now = useNow();
  const end = new Date(until).getTime();
  if (now === null) return <span className={className}>…</span>;
  return (
    <span role="timer" title={formatInstant(end)} className={cn("whitespace-nowrap tabular-nums", className)}>
      {end > now ? formatRemaining(end - now) : ended}
    </span>
  );
}
