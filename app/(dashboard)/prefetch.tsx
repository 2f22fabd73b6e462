import { dehydrate, QueryClient } from "@tanstack/react-query";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { runQuery } from "@/app/run-query";
import { requireCaller } from "@/app/session";
import { Prefetched } from "@/components/data/prefetched";
import { queryKey, type QueryCall } from "@/components/data/query-key";
import { isDimmerError } from "@/lib/base/errors";

interface PrefetchProps {
  queries: QueryCall[];
  children: ReactNode;
}

/**
 * Checks the session and loads a page's first view on the server. A query that finds nothing makes the page a
 * 404. One that fails otherwise is left to the browser, which asks again and shows why.
 */
export async function Prefetch({ queries, children }: PrefetchProps): Promise<ReactNode> {
  const caller = await requireCaller();
  const { timeline, revision } = caller.runtime.head.current();
  const client = new QueryClient();
  const results = await Promise.allSettled(
    queries.map(async ([name, input = {}]) =>
      client.setQueryData(
        queryKey(caller.scope.key, name, input),
        JSON.parse(String(await runQuery(caller, name, input))),
      ),
    ),
  );
  if (
    results.some(
      (result) =>
        result.status === "rejected" && isDimmerError(result.reason) && result.reason.code === "not_found",
    )
  )
    notFound();
  return (
    <Prefetched state={dehydrate(client)} epoch={timeline} revision={revision}>
      {children}
    </Prefetched>
  );
}
