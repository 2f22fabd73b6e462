import type { ReactNode } from "react";
import { Banner } from "./banner";
import { Button } from "./button";
import { SkeletonRows } from "./skeleton";

interface QueryViewProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or that it is on its way, or why there is none. Data that is there outlives a failed refresh. */
export function QueryView<Data>({ query, children }: QueryViewProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <SkeletonRows />;
  const retry = (
    <Button size="sm" onClick={() => void query.refetch()}>
      Try again
    </Button>
  );
  return (
    <Banner tone="danger" role="alert" action={retry}>
      {query.error.message}
    </Banner>
  );
}
