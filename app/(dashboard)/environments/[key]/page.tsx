import type { Metadata } from "next";
import type { ReactNode } from "react";
import { EnvironmentPage } from "@/components/environments/environment-page";
import { Prefetch } from "../../prefetch";

type Props = { params: Promise<{ key: string }> };

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: `Environment ${(await params).key}` };
}

export default async function EnvironmentRoute({ params }: Props): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["environments.detail", { id }]]}>
      <EnvironmentPage id={id} />
    </Prefetch>
  );
}
