"use client";

import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { documentOf } from "@/components/changes/impact/levels-model";
import { useViewer } from "@/components/data/use-viewer";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { LEVEL_TEXT } from "@/components/ui/colors";
import {
  DropdownMenu,
  MenuLabel,
  MenuRadioGroup,
  MenuRadioItem,
  MenuSeparator,
} from "@/components/ui/dropdown-menu";
import { LEVELS, type Level } from "@/lib/engine/level";
import { levelIn, type LevelTarget } from "@/lib/features/levels/model";
import { useWorkspace } from "./workspace";

const NOT_SET = "none";

interface LevelPickerProps {
  target: LevelTarget;
  /** Null for the base level. */
  environment: string | null;
  className?: string;
}

/** Shows one level of a logger or group, and sets or clears it. A menu, since a select would save at each arrow key. */
export function LevelPicker({ target, environment, className }: LevelPickerProps): ReactNode {
  const { model, changeLevel } = useWorkspace();
  const { canEdit } = useViewer();
  const document = documentOf(model, target);
  const level = document ? levelIn(document, environment) : null;
  const shown = level ? (
    <span className={cn("font-mono text-[11px]", LEVEL_TEXT[level])}>{level}</span>
  ) : (
    <span className="font-normal text-muted">not set</span>
  );
  if (!canEdit) return <span className={cn("w-21 shrink-0 px-2 text-xs", className)}>{shown}</span>;

  const trigger = (
    <Button
      size="sm"
      variant={level ? "secondary" : "ghost"}
      aria-label={`${environment ?? "Base"} level of ${target.key}: ${level ?? "not set"}`}
      className={cn("w-21 justify-between gap-0", className)}
    >
      {shown}
      <ChevronDown className="text-muted" />
    </Button>
  );
  return (
    <DropdownMenu trigger={trigger} align="start">
      <MenuLabel>{environment ? `Level in ${environment}` : "Base level, for every environment"}</MenuLabel>
      <MenuRadioGroup
        value={level ?? NOT_SET}
        onValueChange={(value) =>
          changeLevel({ ...target, environment, level: value === NOT_SET ? null : (value as Level) })
        }
      >
        {LEVELS.map((option) => (
          <MenuRadioItem key={option} value={option} className={cn("font-mono text-xs", LEVEL_TEXT[option])}>
            {option}
          </MenuRadioItem>
        ))}
        <MenuSeparator />
        <MenuRadioItem value={NOT_SET}>Not set: inherit</MenuRadioItem>
      </MenuRadioGroup>
    </DropdownMenu>
  );
}
