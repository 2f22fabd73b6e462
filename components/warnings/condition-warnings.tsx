"use client";

import type { ReactNode } from "react";
import type { Json } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import { conditionsRuleSet, type RuleSet } from "@/lib/features/flags/model";
import { useWarnings } from "./use-warnings";
import { WarningNotes, type WarningNotesProps } from "./warning-notes";

interface ConditionWarningsProps extends Omit<WarningNotesProps, "warnings"> {
  of: Pick<RuleSet, "kind" | "key" | "environment">;
  conditions: readonly Condition[];
  logic?: Json;
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

/** The warnings about a segment's or a boost's conditions. The form around it never waits for them. */
export function ConditionWarnings({ of, logic, ...props }: ConditionWarningsProps): ReactNode {
  const warnings = useWarnings(conditionsRuleSet(of, [{ conditions: props.conditions, logic }]));
  // A boost has no review, and its conditions stand at the foot of a dialog that scrolls.
  return <WarningNotes ref={of.kind === "boost" ? reveal : undefined} warnings={warnings} {...props} />;
}
