import type { Metadata } from "next";
import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { contextsInput } from "@/components/insight/contexts/contexts-input";
import { ContextsPage } from "@/components/insight/contexts/contexts-page";
import { chooseEnvironment } from "@/components/ui/choose-environment";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Contexts" };

interface ContextsRouteProps {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export default async function ContextsRoute({ searchParams }: ContextsRouteProps): Promise<ReactNode> {
  const { scope } = await requireCaller();
  const { env, q } = await searchParams;
  const environment = chooseEnvironment(orderedEnvironments(scope.config.current()), env);
  return (
    <Prefetch queries={[["contexts.list", contextsInput(environment?.key ?? "", String(q ?? ""))]]}>
      <ContextsPage />
    </Prefetch>
  );
}
