import type { Metadata } from "next";
import type { ReactNode } from "react";
import { FlagPage } from "@/components/flags/page/flag-page";
import { Prefetch } from "../../prefetch";

interface Props {
  params: Promise<{ key: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await params).key };
}

export default async function OneFlagPage({ params }: Props): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch
      queries={[
        ["flags.detail", { id }],
        ["flags.choices", { kind: "holdout" }],
      ]}
    >
      <FlagPage id={id} />
    </Prefetch>
  );
}
