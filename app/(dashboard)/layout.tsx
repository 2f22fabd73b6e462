import type { ReactNode } from "react";
import { ACTIONS } from "@/app/_features";
import { requireCaller } from "@/app/session";
import { DataProvider } from "@/components/data/data-provider";
import { Shell } from "@/components/shell/shell";
import { getShell } from "@/lib/features/dashboard";
import { Prefetch } from "./prefetch";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const initial = await getShell(await requireCaller(), {});
  return (
    <DataProvider actions={ACTIONS}>
      <Prefetch queries={[["boosts.list"]]}>
        <Shell initial={initial}>{children}</Shell>
      </Prefetch>
    </DataProvider>
  );
}
