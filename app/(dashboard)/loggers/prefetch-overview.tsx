import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { chooseEnvironment } from "@/components/ui/choose-environment";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { Prefetch } from "../prefetch";

export interface LevelsRouteProps {
  searchParams: Promise<{ env?: string | string[] }>;
}

/** The loggers page and the groups page both start from the overview of the chosen environment. */
export async function PrefetchOverview({
  searchParams,
  children,
}: LevelsRouteProps & { children: ReactNode }): Promise<ReactNode> {
  const { scope } = await requireCaller();
  const environments = orderedEnvironments(scope.config.current());
  const environment = chooseEnvironment(environments, (await searchParams).env)?.key ?? "";
  return <Prefetch queries={[["loggers.overview", { environment }]]}>{children}</Prefetch>;
}
