import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { SearchProps } from "@/app/parameters";
import { listInput } from "@/components/schedules/list-input";
import { SchedulesPage } from "@/components/schedules/schedules-page";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Schedules" };

export default async function Page({ searchParams }: SearchProps): Promise<ReactNode> {
  return (
    <Prefetch queries={[["schedules.list", listInput((await searchParams).tab)]]}>
      <SchedulesPage />
    </Prefetch>
  );
}
