"use client";

import { Zap } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Button, type ButtonProps } from "@/components/ui/button";
import type { LevelTarget } from "@/lib/features/levels/model";
import { useWorkspace } from "./workspace";

export function BoostButton({
  target,
  service,
  ...props
}: { target?: LevelTarget; service?: string } & ButtonProps): ReactNode {
  const { boost } = useWorkspace();
  if (!useViewer().canEdit) return null;
  return (
    <Button aria-label={target && `Boost ${target.key}`} onClick={() => boost(target, service)} {...props}>
      <Zap />
      Boost
    </Button>
  );
}
