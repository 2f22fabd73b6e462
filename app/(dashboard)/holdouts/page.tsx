import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HoldoutList } from "@/components/flags/holdouts/holdout-list";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Holdouts" };

export default function HoldoutsRoute(): ReactNode {
  return (
    <Prefetch queries={[["holdouts.list"]]}>
      <HoldoutList />
    </Prefetch>
  );
}
