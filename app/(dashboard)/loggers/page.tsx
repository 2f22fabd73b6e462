import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LoggersPage } from "@/components/levels/loggers/loggers-page";
import { PrefetchOverview, type LevelsRouteProps } from "./prefetch-overview";

export const metadata: Metadata = { title: "Loggers" };

export default function LoggersRoute({ searchParams }: LevelsRouteProps): ReactNode {
  return (
    <PrefetchOverview searchParams={searchParams}>
      <LoggersPage />
    </PrefetchOverview>
  );
}
