import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { KeyProps } from "@/app/parameters";
import { SegmentPage } from "@/components/flags/segments/segment-page";
import { Prefetch } from "../../prefetch";

export async function generateMetadata({ params }: KeyProps): Promise<Metadata> {
  return { title: `Segment ${(await params).key}` };
}

export default async function SegmentRoute({ params }: KeyProps): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["segments.detail", { id }]]}>
      <SegmentPage id={id} />
    </Prefetch>
  );
}
