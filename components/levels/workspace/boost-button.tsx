"use client";

import { Zap } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import type { LevelTarget } from "@/lib/features/levels/model";
import { BoostLink, type BoostLinkProps } from "../boosts/boost-link";
import { useWorkspace } from "./workspace";

export function BoostButton({
  target,
  service,
  ...props
}: { target?: LevelTarget; service?: string } & Omit<BoostLinkProps, "onOpen">): ReactNode {
  const { boost } = useWorkspace();
  if (!useViewer().canEdit) return null;
  return (
    <BoostLink
      presets={{ target, service }}
      aria-label={target && `Boost ${target.key}`}
      onOpen={() => boost(target, service)}
      {...props}
    >
      <Zap />
      Boost
    </BoostLink>
  );
}
