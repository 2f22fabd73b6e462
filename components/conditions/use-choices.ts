import { useMemo } from "react";
import { truncate } from "@/lib/base/text/format";
import type { Choice } from "@/lib/features/flags";
import type { QueryData } from "../data/query-key";
import { useDashboardQuery } from "../data/use-dashboard-query";
import type { Suggestion } from "../ui/suggestions";

const NONE: never[] = [];

/** The flags, segments or holdouts that can be named. A picker that is not in use yet need not load them. */
export function useChoices(kind: "flag" | "segment" | "holdout", enabled = true): readonly Choice[] {
  return useDashboardQuery("flags.choices", { kind }, { enabled }).data ?? NONE;
}

function useReported(environment: string): QueryData<"contexts.suggestions"> {
  return useDashboardQuery("contexts.suggestions", { environment }).data ?? NONE;
}

/** The attributes of the contexts that services reported, each with examples. */
export function useAttributeSuggestions(environment: string): readonly Suggestion[] {
  const reported = useReported(environment);
  return useMemo(
    () =>
      reported.map(({ attribute, values }) => ({
        value: attribute,
        hint: truncate(values.slice(0, 3).join(", "), 30),
      })),
    [reported],
  );
}

/** What services have sent for one attribute, if anything. */
export function useReportedAttribute(
  environment: string,
  attribute: string,
): QueryData<"contexts.suggestions">[number] | undefined {
  return useReported(environment).find((one) => one.attribute === attribute);
}

export function useValueSuggestions(environment: string, attribute: string): readonly Suggestion[] {
  return useReportedAttribute(environment, attribute)?.values ?? NONE;
}
