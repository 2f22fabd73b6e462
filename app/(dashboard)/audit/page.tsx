import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { SearchProps } from "@/app/parameters";
import { FullHistory } from "@/components/history/full-history";
import { readHistoryQuery } from "@/components/history/history-query";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Audit log" };

export default async function HistoryPage({ searchParams }: SearchProps): Promise<ReactNode> {
  const params = await searchParams;
  const { filter, page } = readHistoryQuery((name) => [params[name]].flat()[0]);
  return (
    <Prefetch queries={[["audit.list", { ...filter, page }]]}>
      <FullHistory />
    </Prefetch>
  );
}
