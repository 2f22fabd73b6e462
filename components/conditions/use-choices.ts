import type { Choice } from "@/lib/server/flags/choices";
import { useDashboardQuery } from "../data/use-dashboard-query";
import type { Suggestion } from "../ui/suggestions";

const NONE: never[] = [];

/** The flags, segments or holdouts that can be named. A picker that is not in use yet need not load them. */
export function useChoices(kind: "flag" | "segment" | "holdout", enabled = true): readonly Choice[] {
  return useDashboardQuery("flags.choices", { kind }, { enabled }).data ?? NONE;
}

export function useAttributeSuggestions(_environment: string): readonly Suggestion[] {
  return NONE;
}

export function useValueSuggestions(_environment: string, _attribute: string): readonly Suggestion[] {
  return NONE;
}
