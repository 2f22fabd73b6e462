import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { SearchProps } from "@/app/parameters";
import { ApprovalsPage } from "@/components/approvals/approvals-page";
import { listInput } from "@/components/approvals/list-input";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Approvals" };

export default async function Page({ searchParams }: SearchProps): Promise<ReactNode> {
  return (
    <Prefetch queries={[["approvals.list", listInput((await searchParams).tab)]]}>
      <ApprovalsPage />
    </Prefetch>
  );
}
