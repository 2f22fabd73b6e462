"use client";

import { useMemo } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { MINUTE_MS } from "@/lib/base/time";
import { buildModel, type LevelsModel } from "./levels-model";

/** "Last seen" changes with no announcement. */
const SIGHTINGS_MS = MINUTE_MS;

/** Has the shape that `QueryView` takes. */
export function useLevelsModel(environment: string): {
  data: LevelsModel | undefined;
  error: Error | null;
  refetch: () => unknown;
} {
  const { data, error, refetch } = useDashboardQuery(
    "loggers.overview",
    { environment },
    { refetchInterval: SIGHTINGS_MS },
  );
  return { data: useMemo(() => data && buildModel(data, environment), [data, environment]), error, refetch };
}
