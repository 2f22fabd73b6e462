"use client";

import { HydrationBoundary, useQueryClient, type DehydratedState } from "@tanstack/react-query";
import { useEffect, type ReactNode } from "react";
import { refresherOf, type Position } from "./refresher";

interface PrefetchedProps extends Position {
  state: DehydratedState;
  children: ReactNode;
}

/** Hands the queries that the server has read to the browser's cache. */
export function Prefetched({ state, epoch, revision, children }: PrefetchedProps): ReactNode {
  const client = useQueryClient();
  useEffect(() => {
    const keys = state.queries.map(({ queryKey }) => queryKey);
    refresherOf(client).prefetched(keys, { epoch, revision });
  }, [client, state, epoch, revision]);
  return <HydrationBoundary state={state}>{children}</HydrationBoundary>;
}
