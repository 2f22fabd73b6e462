import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HoldoutPage } from "@/components/flags/holdouts/holdout-page";
import { Prefetch } from "../../prefetch";

type Props = { params: Promise<{ key: string }> };

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: `Holdout ${(await params).key}` };
}

export default async function HoldoutRoute({ params }: Props): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["holdouts.detail", { id }]]}>
      <HoldoutPage id={id} />
    </Prefetch>
  );
}
