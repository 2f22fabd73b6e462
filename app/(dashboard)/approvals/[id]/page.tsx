import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ReviewPage } from "@/components/approvals/review-page";
import { Prefetch } from "../../prefetch";

export const metadata: Metadata = { title: "Change request" };

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  return (
    <Prefetch queries={[["approvals.review", { id }]]}>
      <ReviewPage id={id} />
    </Prefetch>
  );
}
