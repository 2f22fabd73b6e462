import type { Metadata } from "next";
import type { ReactNode } from "react";
import { instancesInput } from "@/components/insight/services/instances-input";
import { ServicesPage } from "@/components/insight/services/services-page";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Services" };

export default function ServicesRoute(): ReactNode {
  return (
    <Prefetch queries={[["services.list"], ["services.instances", instancesInput()]]}>
      <ServicesPage />
    </Prefetch>
  );
}
