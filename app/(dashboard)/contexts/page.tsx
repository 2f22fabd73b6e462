import type { Metadata } from "next";
import type { ReactNode } from "react";
import { environmentOf, type SearchProps } from "@/app/parameters";
import { contextsInput } from "@/components/insight/contexts/contexts-input";
import { ContextsPage } from "@/components/insight/contexts/contexts-page";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Contexts" };

export default async function ContextsRoute(props: SearchProps): Promise<ReactNode> {
  const environment = await environmentOf(props);
  const { q } = await props.searchParams;
  return (
    <Prefetch queries={[["contexts.list", contextsInput(environment, String(q ?? ""))]]}>
      <ContextsPage />
    </Prefetch>
  );
}
