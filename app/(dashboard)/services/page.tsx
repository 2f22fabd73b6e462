import type { Metadata } from "next";
import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { instancesInput } from "@/components/insight/services/instances-input";
import { ServicesPage } from "@/components/insight/services/services-page";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Services" };

export default async function ServicesRoute(): Promise<ReactNode> {
  const { runtime } = await requireCaller();
  return (
    <Prefetch queries={[["services.list"], ["services.instances", instancesInput()]]}>
      <ServicesPage url={runtime.settings.url} />
    </Prefetch>
  );
}
