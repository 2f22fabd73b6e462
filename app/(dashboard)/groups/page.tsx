import type { Metadata } from "next";
import type { ReactNode } from "react";
import { GroupsPage } from "@/components/levels/groups/groups-page";
import { PrefetchOverview, type LevelsRouteProps } from "../loggers/prefetch-overview";

export const metadata: Metadata = { title: "Groups" };

export default function GroupsRoute({ searchParams }: LevelsRouteProps): ReactNode {
  return (
    <PrefetchOverview searchParams={searchParams}>
      <GroupsPage />
    </PrefetchOverview>
  );
}
