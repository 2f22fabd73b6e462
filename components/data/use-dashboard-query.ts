"use client";

import { useQuery, type UseQueryOptions, type UseQueryResult } from "@tanstack/react-query";
import { DimmerError, type Failure } from "@/lib/core/errors";
import { fromFailure, UNREACHABLE } from "./failure";
import { queryKey, type QueryData, type QueryInput, type QueryName } from "./query-key";

/** Asks once, outside the cache. */
export async function fetchQuery<Name extends QueryName>(
  name: Name,
  input?: QueryInput<Name>,
  signal?: AbortSignal,
): Promise<QueryData<Name>> {
  const request = {
    method: "POST",
    body: JSON.stringify(input ?? {}),
    headers: { "content-type": "application/json" },
    signal,
  };
  const unreachable = (): Promise<never> => Promise.reject(new DimmerError("unavailable", UNREACHABLE));
  const response = await fetch(`/api/dashboard/queries/${name}`, request).catch(unreachable);
  const body: unknown = await response.json().catch(unreachable);
  if (response.ok) return body as QueryData<Name>;
  const { failure } = body as { failure?: Failure };
  return failure ? Promise.reject(fromFailure(failure)) : unreachable();
}

export interface DashboardQueryOptions<Data> extends Omit<
  UseQueryOptions<Data, DimmerError>,
  "queryKey" | "queryFn" | "meta"
> {
  /** Other capabilities whose announcements also refresh it. Every write, and its own capability's, always do. */
  topics?: string[];
}

/** Reads a query, and keeps it live. */
export function useDashboardQuery<Name extends QueryName>(
  name: Name,
  input?: QueryInput<Name>,
  { topics, ...options }: DashboardQueryOptions<QueryData<Name>> = {},
): UseQueryResult<QueryData<Name>, DimmerError> {
  return useQuery({
    ...options,
    queryKey: queryKey(name, input),
    queryFn: ({ signal }) => fetchQuery(name, input, signal),
    meta: { topics },
  });
}
