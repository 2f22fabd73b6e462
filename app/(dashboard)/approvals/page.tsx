import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ApprovalsPage } from "@/components/approvals/approvals-page";
import { listInput } from "@/components/approvals/list-input";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Approvals" };

export default async function Page({
  searchParams,
}: {
  searchParams: Promise<{ tab?: unknown }>;
}): Promise<ReactNode> {
  return (
    <Prefetch queries={[["approvals.list", listInput((await searchParams).tab)]]}>
      <ApprovalsPage />
    </Prefetch>
  );
}
