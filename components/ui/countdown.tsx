"use client";

import type { ReactNode } from "react";
import { cn } from "./cn";
import { formatInstant, formatRemaining } from "./format-time";
import { useNow } from "./use-now";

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
