"use client";

import { createContext, use, type ReactNode } from "react";
import { useHydrated } from "./use-hydrated";

const NeedsScript = createContext(true);

/**
 * The controls in here are enabled from the first paint. Put it around a form that the browser can send by itself,
 * or around a field that picks up what was typed before its script ran. Links need nothing.
 */
export function UsableBeforeScript({ children }: { children: ReactNode }): ReactNode {
  return <NeedsScript value={false}>{children}</NeedsScript>;
}

/** A control's `disabled`. It also holds until the page has hydrated, as a press before that would be lost. */
export function useDisabled(disabled?: boolean): boolean {
  const hydrated = useHydrated();
  return (use(NeedsScript) && !hydrated) || Boolean(disabled);
}
