"use client";

import { closestCenter, DndContext, PointerSensor, useSensor, useSensors } from "@dnd-kit/core";
import { arrayMove, SortableContext, verticalListSortingStrategy } from "@dnd-kit/sortable";
import { Percent, Plus, Split } from "lucide-react";
import { useId, useMemo, useState, type ReactNode } from "react";
import { issuesUnder } from "@/components/forms/issues";
import { useListFocus } from "@/components/ui/use-list-focus";
import { useWarnings } from "@/components/warnings/use-warnings";
import { WarningNotes } from "@/components/warnings/warning-notes";
import type { Issue } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import type { Rule } from "@/lib/engine/snapshot/rule-schema";
import { flagEnvironment, flagRuleSet, newRuleId, prioritise, type Flag } from "@/lib/features/flags/model";
import { Button } from "../../ui/button";
import { newRule, placeForNewRule, type RuleKind } from "./new-rule";
import { RuleCard, RuleEditor } from "./rule-card";

const DRAG = { activationConstraint: { distance: 4 } };

/** The list announces moves itself, by position: the library would read out the rules' ids. */
const SILENT = { onDragStart: () => "", onDragOver: () => "", onDragEnd: () => "", onDragCancel: () => "" };

interface RuleListProps {
  flag: Flag;
  stored: Flag;
  environment: string;
  onChange: (rules: Rule[]) => void;
  /** With paths that start at a rule's index in the document. */
  issues: readonly Issue[];
  disabled?: boolean;
}

export function RuleList({
  flag,
  stored,
  environment,
  onChange,
  issues,
  disabled,
}: RuleListProps): ReactNode {
  const { rules } = flagEnvironment(flag, environment);
  const ordered = useMemo(() => inEvaluationOrder(rules), [rules]);
  const warnings = useWarnings(flagRuleSet(stored, flag, environment));
  const [opened, setOpened] = useState<readonly string[]>([]);
  const [announcement, announce] = useState("");
  const sensors = useSensors(useSensor(PointerSensor, DRAG));
  const focus = useListFocus(rules.length);
  const ids = ordered.map(({ id }) => id);
  const issuesOf = (rule: Rule): Issue[] => issuesUnder(issues, rules.indexOf(rule));

  // A rule with an error opens, and stays open once the error is put right.
  const faulty = rules.filter((rule) => !opened.includes(rule.id) && issuesOf(rule).length > 0);
  if (faulty.length > 0) setOpened([...opened, ...faulty.map(({ id }) => id)]);

  function insert(index: number, rule: Rule): void {
    focus.follow(index);
    onChange(prioritise(ordered.toSpliced(index, 0, rule)));
    setOpened([...opened, rule.id]);
  }
  function add(kind: RuleKind): void {
    const index = placeForNewRule(ordered);
    insert(index, newRule(flag, kind));
    if (index < ordered.length) announce(`Added as rule ${index + 1}, above the rule that takes everyone.`);
  }
  function remove(rule: Rule): void {
    focus.follow(ordered.indexOf(rule));
    onChange(rules.filter((one) => one !== rule));
  }
  function move(from: number, to: number): void {
    if (from === to || !ordered[from] || !ordered[to]) return;
    onChange(prioritise(arrayMove(ordered, from, to)));
    announce(`Moved to position ${to + 1} of ${ordered.length}.`);
  }
  const adder = (kind: RuleKind): { disabled: boolean; onClick: () => void } => ({
    disabled: rules.length >= LIMITS.rulesPerEnvironment,
    onClick: () => add(kind),
  });

  return (
    <div className="flex flex-col gap-2" onPointerEnter={RuleEditor.preload} onFocus={RuleEditor.preload}>
      <DndContext
        id={useId()}
        sensors={sensors}
        collisionDetection={closestCenter}
        accessibility={{ announcements: SILENT }}
        onDragEnd={({ active, over }) => move(ids.indexOf(String(active.id)), ids.indexOf(String(over?.id)))}
      >
        <SortableContext items={ids} strategy={verticalListSortingStrategy}>
          <ol {...focus.list} aria-label="Rules" className="flex flex-col gap-2 empty:hidden">
            {ordered.map((rule, index) => (
              <RuleCard
                key={rule.id}
                flag={flag}
                environment={environment}
                rule={rule}
                saved={flagEnvironment(stored, environment).rules.find(({ id }) => id === rule.id)}
                position={index + 1}
                isLast={index === ordered.length - 1}
                open={opened.includes(rule.id)}
                onOpenChange={(open) =>
                  setOpened(open ? [...opened, rule.id] : opened.filter((id) => id !== rule.id))
                }
                warnings={warnings.filter((warning) => warning.rule?.id === rule.id)}
                onChange={(changed) => onChange(rules.map((one) => (one === rule ? changed : one)))}
                onMove={(by) => move(index, index + by)}
                onDuplicate={() => insert(index + 1, { ...rule, id: newRuleId() })}
                onRemove={() => remove(rule)}
                issues={issuesOf(rule)}
                disabled={disabled}
              />
            ))}
          </ol>
        </SortableContext>
      </DndContext>
      <p aria-live="polite" className="sr-only">
        {announcement}
      </p>
      {disabled ? (
        rules.length === 0 && <p className="text-muted">No rules.</p>
      ) : (
        <div className="flex flex-wrap gap-1 rounded-lg border border-dashed border-line-strong p-1.5">
          <Button variant="ghost" {...focus.adder} {...adder("targeting")}>
            <Plus />
            Add rule
          </Button>
          <Button variant="ghost" {...adder("rollout")}>
            <Percent />
            Add rollout
          </Button>
          <Button variant="ghost" {...adder("split")}>
            <Split />
            Add split
          </Button>
        </div>
      )}
      <WarningNotes warnings={warnings.filter(({ rule }) => rule === null)} />
    </div>
  );
}
