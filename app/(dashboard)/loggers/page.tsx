import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Prefetch } from "@/app/(dashboard)/prefetch";
import { environmentOf, type SearchProps } from "@/app/parameters";
import { OfferNewSegment } from "@/components/flags/segments/new-segment";
import { LoggersPage } from "@/components/levels/loggers/loggers-page";

export const metadata: Metadata = { title: "Loggers" };

export default async function LoggersRoute(props: SearchProps): Promise<ReactNode> {
  return (
    <Prefetch queries={[["loggers.overview", { environment: await environmentOf(props) }]]}>
      <OfferNewSegment>
        <LoggersPage />
      </OfferNewSegment>
    </Prefetch>
  );
}
