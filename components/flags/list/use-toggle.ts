import type { QueryClient } from "@tanstack/react-query";
import { useWrite } from "@/components/changes/use-write";
import { useEnvironments } from "@/components/ui/use-environment";
import type { FlagListPage } from "@/lib/features/flags";
import { queryKey } from "../../data/query-key";
import { useActions, useScope } from "../../data/data-provider";

function show(client: QueryClient, scope: string, id: string, environment: string, enabled: boolean): void {
  client.setQueriesData<FlagListPage>(
    { queryKey: queryKey(scope, "flags.list") },
    (page) =>
      page && {
        ...page,
        items: page.items.map((row) => {
          if (row.key !== id) return row;
          const others = row.enabledIn.filter((key) => key !== environment);
          return { ...row, enabledIn: enabled ? [...others, environment] : others };
        }),
      },
  );
}

/** Turns a flag on or off in the list at once, and back if the write fails. */
export function useToggle(): (id: string, environment: string, enabled: boolean) => void {
  const environments = useEnvironments();
  const scope = useScope();
  const toggle = useWrite(useActions().toggleFlagAction, {
    success: (_flag, { id, environment, enabled }) =>
      `Turned ${id} ${enabled ? "on" : "off"} in ${environments.find(({ key }) => key === environment)?.name}`,
    optimistic(client, { id, environment, enabled }) {
      show(client, scope, id, environment, Boolean(enabled));
      return () => show(client, scope, id, environment, !enabled);
    },
  });
  return (id, environment, enabled) => toggle.fire({ id, environment, enabled });
}
