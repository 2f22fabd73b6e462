import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { KeyProps } from "@/app/parameters";
import { FlagPage } from "@/components/flags/page/flag-page";
import { Prefetch } from "../../prefetch";

export async function generateMetadata({ params }: KeyProps): Promise<Metadata> {
  return { title: (await params).key };
}

export default async function OneFlagPage({ params }: KeyProps): Promise<ReactNode> {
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
