import type { ReactNode } from "react";
import type { Level } from "@/lib/engine/level";
import { Badge } from "./badge";
import { cn } from "./cn";
import { LEVEL_TEXT } from "./colors";

export function LevelBadge({ level, className }: { level: Level; className?: string }): ReactNode {
  return <Badge className={cn("font-mono text-[11px]", LEVEL_TEXT[level], className)}>{level}</Badge>;
}
