"use client";

import { useSortable } from "@dnd-kit/sortable";
import { CSS } from "@dnd-kit/utilities";
import { ArrowDown, ArrowUp, ChevronDown, Copy, GripVertical, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { BareButton } from "@/components/ui/bare-button";
import { IconButton } from "@/components/ui/button";
import { MoreMenu } from "@/components/ui/dropdown-menu";
import { onDemand } from "@/components/ui/on-demand";
import { WarningNotes } from "@/components/warnings/warning-notes";
import { cn } from "../../ui/cn";
import { MenuItem, MenuSeparator } from "../../ui/dropdown-menu";
import type { RuleEditorProps } from "./rule-editor-props";
import { RuleSentence } from "./rule-sentence";

export const RuleEditor = onDemand(async () => (await import("./rule-editor")).RuleEditor);

interface RuleCardProps extends RuleEditorProps {
  /** Counts from 1. */
  position: number;
  isLast: boolean;
  open: boolean;
  onOpenChange: (open: boolean) => void;
  onMove: (by: -1 | 1) => void;
  onDuplicate: () => void;
  onRemove: () => void;
}

function RuleMenu({ position, isLast, onMove, onDuplicate, onRemove }: RuleCardProps): ReactNode {
  return (
    <MoreMenu label={`Actions for rule ${position}`} className="mt-2">
      <MenuItem disabled={position === 1} onSelect={() => onMove(-1)}>
        <ArrowUp />
        Move up
      </MenuItem>
      <MenuItem disabled={isLast} onSelect={() => onMove(1)}>
        <ArrowDown />
        Move down
      </MenuItem>
      <MenuItem onSelect={onDuplicate}>
        <Copy />
        Duplicate
      </MenuItem>
      <MenuSeparator />
      <MenuItem danger onSelect={onRemove}>
        <Trash2 />
        Remove
      </MenuItem>
    </MoreMenu>
  );
}

export function RuleCard(props: RuleCardProps): ReactNode {
  const { flag, rule, position, open, onOpenChange, warnings, onMove, issues, disabled } = props;
  const { setNodeRef, listeners, transform, transition, isDragging } = useSortable({ id: rule.id, disabled });
  return (
    <li
      ref={setNodeRef}
      aria-label={`Rule ${position}`}
      style={{ transform: CSS.Translate.toString(transform), transition }}
      className={cn(
        "rounded-lg border bg-surface",
        open && "border-line-strong shadow-xs",
        isDragging && "relative z-10 shadow-overlay",
        issues.length > 0 && "border-danger",
      )}
    >
      <div className="flex items-start gap-1 px-1.5">
        {!disabled && (
          <IconButton
            label={`Move rule ${position}: drag, or press the up and down arrows`}
            size="sm"
            className="mt-2 cursor-grab touch-none"
            {...listeners}
            onKeyDown={(event) => {
              if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
              event.preventDefault();
              onMove(event.key === "ArrowUp" ? -1 : 1);
            }}
          >
            <GripVertical />
          </IconButton>
        )}
        <BareButton
          aria-expanded={open}
          onClick={() => onOpenChange(!open)}
          className="group flex min-w-0 grow items-start gap-2.5 rounded-md px-1 py-2.5 text-left"
        >
          <span className="mt-0.5 grid h-5 min-w-5 shrink-0 place-items-center rounded-full bg-subtle text-xs font-medium text-muted">
            {position}
          </span>
          <span className="min-w-0 grow">
            {rule.description && (
              <span className="block leading-6 font-medium wrap-anywhere">{rule.description}</span>
            )}
            <RuleSentence flag={flag} rule={rule} />
          </span>
          <span className="flex h-6 shrink-0 items-center gap-1 text-xs text-muted group-hover:text-fg">
            <span className="max-sm:sr-only">{open ? "Close" : disabled ? "Details" : "Edit"}</span>
            <ChevronDown aria-hidden className={cn("size-3.5 transition-transform", open && "rotate-180")} />
          </span>
        </BareButton>
        {!disabled && <RuleMenu {...props} />}
      </div>
      {open ? (
        <RuleEditor {...props} />
      ) : (
        <WarningNotes
          warnings={warnings}
          conditions={rule.conditions}
          onChange={(conditions) => props.onChange({ ...rule, conditions })}
          disabled={disabled}
          className="mx-3 mb-2.5"
        />
      )}
    </li>
  );
}
