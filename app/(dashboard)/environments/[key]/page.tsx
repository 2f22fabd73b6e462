import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { KeyProps } from "@/app/parameters";
import { EnvironmentPage } from "@/components/environments/environment-page";
import { Prefetch } from "../../prefetch";

export async function generateMetadata({ params }: KeyProps): Promise<Metadata> {
  return { title: `Environment ${(await params).key}` };
}

export default async function EnvironmentRoute({ params }: KeyProps): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["environments.detail", { id }]]}>
      <EnvironmentPage id={id} />
    </Prefetch>
  );
}
