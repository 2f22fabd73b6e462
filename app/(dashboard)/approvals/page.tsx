import type { Metadata } from "next";
import type { ReactNode } from "react";
import { listInput } from "@/components/approvals/addresses";
import { ApprovalsPage } from "@/components/approvals/approvals-page";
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
