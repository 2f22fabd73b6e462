"use client";

import { useSearchParams } from "next/navigation";
import { startTransition, useCallback, useOptimistic } from "react";

type Changes = Readonly<Record<string, string | null>>;

/** The current address with some parameters changed; null removes one. */
export function urlWith(changes: Changes): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url.href;
}

/** Changes parameters in place. `useSearchParams` follows, and nothing is asked of the server. */
export function setUrlParams(changes: Changes): void {
  history.replaceState(null, "", urlWith(changes));
}

/** Like `useState`, kept in a parameter of the URL, from which `fallback` is left out. */
export function useUrlState(name: string, fallback = ""): [string, (value: string) => void] {
  // The router updates in a transition, which is too late for a text input's caret.
  const [value, showAtOnce] = useOptimistic(useSearchParams().get(name) ?? fallback);
  const setValue = useCallback(
    (next: string) =>
      startTransition(() => {
        showAtOnce(next);
        setUrlParams({ [name]: next === fallback ? null : next });
      }),
    [name, fallback, showAtOnce],
  );
  return [value, setValue];
}

/** `useUrlState` for one of a few values. The first is the default, and stands in for an unknown one. */
export function useUrlChoice<const V extends string>(
  name: string,
  choices: readonly [V, ...V[]],
): [V, (value: string) => void] {
  const [value, setValue] = useUrlState(name, choices[0]);
  return [choices.find((choice) => choice === value) ?? choices[0], setValue];
}
