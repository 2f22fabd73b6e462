"use client";

import type { ReactNode } from "react";
import { Badge, Dot } from "./badge";
import { useEnvironments } from "./use-environment";

/** An environment's name beside its colour. One that no longer exists shows its key. */
export function EnvironmentBadge({
  environment,
  className,
}: {
  environment: string;
  className?: string;
}): ReactNode {
  const found = useEnvironments().find(({ key }) => key === environment);
  return (
    <Badge tone="outline" className={className}>
      <Dot color={found?.color} />
      <span className="truncate">{found?.name || environment}</span>
    </Badge>
  );
}
