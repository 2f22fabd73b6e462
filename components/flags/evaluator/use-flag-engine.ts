"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import type { QueryInput } from "@/components/data/query-key";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import type { DimmerError } from "@/lib/base/errors";
import { compileSnapshot, type CompiledSnapshot } from "@/lib/engine/compile/compile";
import { memberId, parseMemberId, referencedIds } from "@/lib/engine/compile/references";
import { projectFlag, type Flag } from "@/lib/features/flags/model";

const KIND_OF = { flags: "flag", segments: "segment", holdouts: "holdout" } as const;
const KEEP_UNUSED_MS = 5_000;

function rootsOf(draft: Flag, environment: string): QueryInput<"evaluator.dependencies">["roots"] {
  const ids = new Set([
    memberId("flags", draft.key),
    ...referencedIds(projectFlag(draft, environment) ?? undefined),
  ]);
  return [...ids]
    .sort()
    .map(parseMemberId)
    .map(([collection, key]) => ({ kind: KIND_OF[collection], key }));
}

export interface FlagEngineQuery {
  /** `draft` is the latest one for which `saved` has everything. It trails while something newly named loads. */
  data: { saved: CompiledSnapshot; draft: Flag; environment: string } | undefined;
  error: DimmerError | null;
  refetch: () => unknown;
}

/** The saved flag, and all that it or its draft depends on, compiled in the browser and kept live. */
export function useFlagEngine(draft: Flag, environment: string): FlagEngineQuery {
  const roots = useMemo(() => rootsOf(draft, environment), [draft, environment]);
  const { data, error, refetch, isPlaceholderData } = useDashboardQuery(
    "evaluator.dependencies",
    { environment, roots },
    { placeholderData: keepPreviousData, gcTime: KEEP_UNUSED_MS },
  );
  const content = data?.content;
  const saved = useMemo(() => content && compileSnapshot(content), [content]);
  const [covered, setCovered] = useState(draft);
  if (!isPlaceholderData && covered !== draft) setCovered(draft);
  return {
    data: saved && content?.environment === environment ? { saved, draft: covered, environment } : undefined,
    error,
    refetch,
  };
}
