import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ExportSection } from "@/components/transfer/export-section";
import { ImportSection } from "@/components/transfer/import-section";
import { Page, PageHeader } from "@/components/ui/page-header";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Import and export" };

export default function TransferPage(): ReactNode {
  return (
    <Prefetch queries={[]}>
      <Page>
        <PageHeader
          title="Import and export"
          description="Keep the configuration in a file, or move in from another tool."
        />
        <ExportSection />
        <ImportSection />
      </Page>
    </Prefetch>
  );
}
