import { keepPreviousData } from "@tanstack/react-query";
import { useMemo } from "react";
import type { RuleSet, RuleWarning } from "@/lib/features/flags/model";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { useSettled } from "../ui/use-settled";

const NONE: never[] = [];

const hasContent = ({ idle, rules }: RuleSet): boolean =>
  idle !== undefined ||
  rules.length > 1 ||
  rules.some(({ conditions, logic, stickyBy }) => conditions.length > 0 || logic !== undefined || stickyBy);

/** The warnings about rules that are being edited. The server finds them, so the page needs no engine. */
export function useWarnings(set: RuleSet): readonly RuleWarning[] {
  // As text, so that equal rules in a new object ask nothing.
  const text = useSettled(JSON.stringify(set));
  const asked = useMemo(() => JSON.parse(text) as RuleSet, [text]);
  const { data } = useDashboardQuery(
    "warnings.find",
    { sets: [asked] },
    {
      enabled: hasContent(asked),
      placeholderData: keepPreviousData,
      // Other people's writes hardly bear on these, and the review asks afresh.
      staleTime: "static",
      gcTime: 0,
      // The usual hash would walk a list of 100,000 ids at every render.
      queryKeyHashFn: ([scope]) => `${String(scope)} warnings ${text}`,
    },
  );
  const current = data?.filter(({ key, environment }) => key === set.key && environment === set.environment);
  return (hasContent(set) && hasContent(asked) && current) || NONE;
}
