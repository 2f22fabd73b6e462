"use client";

import { useEffect, useMemo, useState } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import type { SnapshotChanges } from "@/lib/engine/snapshot/snapshot";
import type { ImpactReply, ImpactRequest } from "./impact.worker";

/** Measures changes in a worker, and again when someone else changes the environment. Null until it is known. */
export function useImpact(environment: string, changes: SnapshotChanges): ImpactReply | null {
  const version = useDashboardQuery("evaluator.version", { environment });
  // As text, so that equal changes in a new object start no new worker.
  const request = useMemo(
    () => JSON.stringify({ environment, changes } satisfies ImpactRequest),
    [environment, changes],
  );
  const [answered, setAnswered] = useState<{ request: string; reply: ImpactReply }>();

  useEffect(() => {
    if (version.isPending) return;
    const worker = new Worker(new URL("./impact.worker.ts", import.meta.url));
    const finish = (reply: ImpactReply): void => {
      setAnswered({ request, reply });
      worker.terminate();
    };
    worker.addEventListener("message", ({ data }: MessageEvent<ImpactReply>) => finish(data));
    worker.addEventListener("error", () => finish({ error: "The browser could not start the calculation." }));
    worker.postMessage(JSON.parse(request));
    return () => worker.terminate();
  }, [request, version.isPending, version.data]);

  return answered?.request === request ? answered.reply : null;
}
