"use client";

import { useCallback, useSyncExternalStore } from "react";
import { SECOND_MS } from "@/lib/base/time";

/** The clock in milliseconds, rounded down to `step`. Null on the server and while hydrating, so that both agree. */
export function useNow(step = SECOND_MS): number | null {
  const subscribe = useCallback(
    (onTick: () => void) => {
      const timer = setInterval(onTick, step);
      return () => clearInterval(timer);
    },
    [step],
  );
  return useSyncExternalStore(
    subscribe,
    () => Math.floor(Date.now() / step) * step,
    () => null,
  );
}
