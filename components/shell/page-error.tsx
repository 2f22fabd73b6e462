"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

export interface PageErrorProps {
  error: Error & { digest?: string };
  retry: () => void;
}

export function PageError({ error, retry }: PageErrorProps): ReactNode {
  return (
    <EmptyState
      icon={<TriangleAlert />}
      heading="h1"
      title="This page could not be shown"
      description={
        <>
          Your services are not affected: they keep the configuration that they have.
          {error.digest && ` The server's log has the cause, under ${error.digest}.`}
        </>
      }
      action={<Button onClick={retry}>Try again</Button>}
      className="border-none"
    />
  );
}
