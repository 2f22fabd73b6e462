import { UserRound } from "lucide-react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { evaluatorLink } from "@/components/links/evaluator";
import { useSettled } from "@/components/ui/use-settled";
import { LIMITS } from "@/lib/base/limits";
import { withAttribute } from "@/lib/engine/context/with-attribute";
import type { PaletteCommand } from "./commands";

const SHORTEST_SEARCH = 2;
const MOST_PEOPLE = 5;

/** The reported people whom the text names, each leading to what they get in the evaluator. */
export function usePeople(
  environment: string,
  typed: string,
): { people: PaletteCommand[]; searching: boolean } {
  const search = typed.trim();
  const isSettled = useSettled(search) === search;
  const isSearchable = search.length >= SHORTEST_SEARCH && search.length <= LIMITS.nameLength;
  const { data, isPending } = useDashboardQuery(
    "contexts.customers",
    { environment, search },
    { enabled: isSearchable && isSettled, staleTime: "static", gcTime: 0 },
  );
  const found = (isSearchable && data?.customers) || [];
  const people = found.slice(0, MOST_PEOPLE).map(({ attribute, key, label }): PaletteCommand => ({
    label: label ? `${key} · ${label}` : key,
    hint: `Evaluate this ${attribute}`,
    icon: UserRound,
    effect: { type: "go", href: evaluatorLink({ contexts: [withAttribute({}, attribute, key)] }) },
  }));
  return { people, searching: isSearchable && isPending };
}
