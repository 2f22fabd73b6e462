"use client";

import { WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { useConnection } from "../data/data-provider";
import { Badge, Dot } from "../ui/badge";

export function ConnectionIndicator(): ReactNode {
  const connection = useConnection();
  const live = connection === "live";
  return (
    <div role="status" aria-label="Connection" className="flex items-center gap-1.5 text-xs text-muted">
      {connection === "offline" ? (
        <Badge tone="warning" title="This page may be out of date. It keeps trying to reconnect.">
          <WifiOff aria-hidden />
          Offline
        </Badge>
      ) : (
        <>
          <Dot className={live ? "size-1.5 text-success" : "size-1.5 text-control"} />
          <span
            className="max-sm:sr-only"
            title={live ? "Changes by others appear by themselves." : undefined}
          >
            {live ? "Live" : "Connecting"}
          </span>
        </>
      )}
    </div>
  );
}
