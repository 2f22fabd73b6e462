"use client";

import type { ReactNode } from "react";
import { PageError, type PageErrorProps } from "@/components/shell/page-error";

export default function ErrorPage(props: PageErrorProps): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center p-4">
      <PageError {...props} />
    </main>
  );
}
