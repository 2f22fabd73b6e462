"use client";

import { ChevronRight, Shuffle, Undo2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { newRuleId } from "@/lib/features/flags/model";
import { LogicField } from "../../conditions/logic-field";
import { useAttributeSuggestions } from "../../conditions/use-choices";
import { Button } from "../../ui/button";
import { cn } from "../../ui/cn";
import { Combobox } from "../../ui/combobox";
import { Field, FieldGroup } from "../../ui/field";
import { Input } from "../../ui/input";
import type { RuleEditorProps } from "./rule-editor-props";

const FIELDS = ["description", "stickyBy", "logic"];

function Bucketing({ rule, saved, onChange, environment, issues, disabled }: RuleEditorProps): ReactNode {
  const attributes = useAttributeSuggestions(environment);
  const reshuffled = saved !== undefined && saved.rolloutSeed !== rule.rolloutSeed;
  return (
    <div className="grid gap-4 @lg:grid-cols-2">
      <Field
        label="Sticky by"
        hint="Everyone with the same value gets the same result. Use account.key to keep accounts together."
        error={messageAt(issues, "stickyBy")}
      >
        <Combobox
          mono
          placeholder={rule.bucketing?.kind === "unleash" ? "userId, or else sessionId" : "The user"}
          suggestions={attributes}
          disabled={disabled}
          value={rule.stickyBy ?? ""}
          onValueChange={(stickyBy) => onChange({ ...rule, stickyBy: stickyBy || undefined })}
        />
      </Field>
      {saved && (
        <FieldGroup
          label="Who is in"
          hint={
            reshuffled
              ? "Once you save, the groups are drawn anew, and people may switch variants."
              : "Raising the percentage only adds people. Reshuffle to draw different ones."
          }
        >
          <Button
            className="w-fit"
            disabled={disabled}
            onClick={() => onChange({ ...rule, rolloutSeed: reshuffled ? saved.rolloutSeed : newRuleId() })}
          >
            {reshuffled ? <Undo2 /> : <Shuffle />}
            {reshuffled ? "Undo reshuffle" : "Reshuffle"}
          </Button>
        </FieldGroup>
      )}
    </div>
  );
}

/** What most rules leave as it is. */
export function RuleOptions(props: RuleEditorProps): ReactNode {
  const { rule, onChange, issues, disabled } = props;
  const [wanted, setWanted] = useState(rule.logic !== undefined || rule.stickyBy !== undefined);
  if (!wanted && FIELDS.some((field) => messageAt(issues, field))) setWanted(true);
  return (
    <div className="flex flex-col gap-4">
      <Button
        size="sm"
        variant="ghost"
        className="-ml-2 w-fit"
        aria-expanded={wanted}
        onClick={() => setWanted(!wanted)}
      >
        <ChevronRight className={cn("transition-transform", wanted && "rotate-90")} />
        Advanced
      </Button>
      {wanted && (
        <>
          <Field label="Rule description" optional error={messageAt(issues, "description")}>
            <Input
              disabled={disabled}
              value={rule.description ?? ""}
              onChange={(event) => onChange({ ...rule, description: event.target.value || undefined })}
            />
          </Field>
          <Bucketing {...props} />
          <LogicField
            value={rule.logic}
            onChange={(logic) => onChange({ ...rule, logic: logic ?? undefined })}
            error={messageAt(issues, "logic")}
            disabled={disabled}
          />
        </>
      )}
    </div>
  );
}
