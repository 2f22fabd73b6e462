"use client";

import { useLayoutEffect, type ReactNode } from "react";
import { dropDraftBehind } from "@/components/drafts/unreadable";
import { PageError, type PageErrorProps } from "@/components/shell/page-error";

export default function DashboardError({ error, retry }: PageErrorProps): ReactNode {
  useLayoutEffect(() => {
    if (dropDraftBehind(error)) retry();
  }, [error, retry]);
  return <PageError error={error} retry={retry} />;
}
