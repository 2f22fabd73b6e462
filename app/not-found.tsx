import type { ReactNode } from "react";
import { PageNotFound } from "@/components/shell/page-not-found";

export default function NotFoundPage(): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center p-4">
      <PageNotFound />
    </main>
  );
}
