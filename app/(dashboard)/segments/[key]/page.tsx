import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SegmentPage } from "@/components/flags/segments/segment-page";
import { Prefetch } from "../../prefetch";

type Props = { params: Promise<{ key: string }> };

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: `Segment ${(await params).key}` };
}

export default async function SegmentRoute({ params }: Props): Promise<ReactNode> {
  const { key: id } = await params;
  return (
    <Prefetch queries={[["segments.detail", { id }]]}>
      <SegmentPage id={id} />
    </Prefetch>
  );
}
