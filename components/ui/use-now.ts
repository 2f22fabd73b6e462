"use client";

import { useCallback, useSyncExternalStore } from "react";

/** The clock in milliseconds, rounded down to `step`. Null on the server and while hydrating, so that both agree. */
export function useNow(step = 1000): number | null {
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
