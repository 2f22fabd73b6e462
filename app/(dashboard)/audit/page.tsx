import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AuditLog } from "@/components/history/audit-log";
import { readAuditQuery } from "@/components/history/audit-query";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Audit log" };

export default async function AuditPage({
  searchParams,
}: {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}): Promise<ReactNode> {
  const params = await searchParams;
  const { filter, page } = readAuditQuery((name) => [params[name]].flat()[0]);
  return (
    <Prefetch queries={[["audit.list", { ...filter, page }]]}>
      <AuditLog />
    </Prefetch>
  );
}
