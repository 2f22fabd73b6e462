import type { Metadata } from "next";
import type { ReactNode } from "react";
import { EnvironmentList } from "@/components/environments/environment-list";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Environments" };

export default function EnvironmentsRoute(): ReactNode {
  return (
    <Prefetch queries={[["environments.list"]]}>
      <EnvironmentList />
    </Prefetch>
  );
}
