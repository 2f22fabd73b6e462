import type { Suggestion } from "../ui/suggestions";

export interface Choice {
  key: string;
  name: string;
  variants: string[];
}

const NONE: never[] = [];

export function useChoices(_kind: "flag" | "segment" | "holdout"): readonly Choice[] {
  return NONE;
}

export function useAttributeSuggestions(_environment: string): readonly Suggestion[] {
  return NONE;
}

export function useValueSuggestions(_environment: string, _attribute: string): readonly Suggestion[] {
  return NONE;
}
