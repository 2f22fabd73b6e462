import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

export function PageNotFound(): ReactNode {
  return (
    <EmptyState
      icon={<SearchX />}
      heading="h1"
      title="There is nothing here"
      description="The address may be mistyped. If what it named was deleted, the audit log can bring it back."
      action={
        <>
          <Button asChild variant="primary">
            <Link href="/">Go home</Link>
          </Button>
          <Button asChild>
            <Link href="/audit">Open the audit log</Link>
          </Button>
        </>
      }
      className="border-none"
    />
  );
}
