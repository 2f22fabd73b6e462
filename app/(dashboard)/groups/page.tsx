import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Prefetch } from "@/app/(dashboard)/prefetch";
import { environmentOf, type SearchProps } from "@/app/parameters";
import { OfferNewSegment } from "@/components/flags/segments/new-segment";
import { GroupsPage } from "@/components/levels/groups/groups-page";

export const metadata: Metadata = { title: "Groups" };

export default async function GroupsRoute(props: SearchProps): Promise<ReactNode> {
  return (
    <Prefetch queries={[["loggers.overview", { environment: await environmentOf(props) }]]}>
      <OfferNewSegment>
        <GroupsPage />
      </OfferNewSegment>
    </Prefetch>
  );
}
