import type { Metadata } from "next";
import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { ApiReference } from "@/components/api-docs/api-reference";

export const metadata: Metadata = { title: "API reference" };

export default async function ApiDocsPage(): Promise<ReactNode> {
  await requireCaller();
  return <ApiReference />;
}
