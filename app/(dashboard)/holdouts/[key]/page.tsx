import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { KeyProps } from "@/app/parameters";
import { HoldoutPage } from "@/components/flags/holdouts/holdout-page";
import { Prefetch } from "../../prefetch";

export async function generateMetadata({ params }: KeyProps): Promise<Metadata> {
  return { title: `Holdout ${(await params).key}` };
}

export default async function HoldoutRoute({ params }: KeyProps): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["holdouts.detail", { id }]]}>
      <HoldoutPage id={id} />
    </Prefetch>
  );
}
