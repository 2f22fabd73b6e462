"use client";

import { Zap } from "lucide-react";
import type { ReactNode } from "react";
import type { LevelTarget } from "@/lib/core/loggers/settings";
import { useViewer } from "../shell/use-viewer";
import { Button, type ButtonProps } from "../ui/button";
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
