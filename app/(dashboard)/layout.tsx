import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { DataProvider } from "@/components/data/data-provider";
import { Shell } from "@/components/shell/shell";
import { getShell } from "@/lib/features/dashboard";
import { Prefetch } from "./prefetch";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const caller = await requireCaller();
  const initial = await getShell(caller, {});
  return (
    <DataProvider scope={caller.scope.key}>
      <Prefetch queries={[["boosts.list"]]}>
        <Shell initial={initial}>{children}</Shell>
      </Prefetch>
    </DataProvider>
  );
}
