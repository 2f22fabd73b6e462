import { FolderTree, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import type { LevelTarget } from "@/lib/features/levels/model";

export function targetHref({ kind, key }: LevelTarget): string {
  return `/${kind}s?open=${encodeURIComponent(key)}`;
}

interface TargetNameProps {
  target: LevelTarget;
  /** A logger's name as its service wrote it. */
  spelling?: string | null;
  className?: string;
}

/** A logger's or group's key, behind the icon that tells which it is. */
export function TargetName({ target, spelling, className }: TargetNameProps): ReactNode {
  const Icon = target.kind === "group" ? FolderTree : ScrollText;
  return (
    <span className={cn("inline-flex max-w-full min-w-0 items-center gap-1.5", className)}>
      <Icon aria-hidden className="size-3.5 shrink-0 text-muted" />
      <span className="sr-only">{target.kind} </span>
      <span className="truncate font-mono">{spelling ?? target.key}</span>
    </span>
  );
}
