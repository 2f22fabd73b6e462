import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SegmentList } from "@/components/flags/segments/segment-list";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Segments" };

export default function SegmentsRoute(): ReactNode {
  return (
    <Prefetch queries={[["segments.list"]]}>
      <SegmentList />
    </Prefetch>
  );
}
