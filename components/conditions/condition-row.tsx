"use client";

import { CaseSensitive, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { IconButton } from "@/components/ui/button";
import type { Issue } from "@/lib/base/errors";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO } from "@/lib/engine/conditions/operators";
import { NOW } from "@/lib/engine/context/attribute";
import { Combobox } from "../ui/combobox";
import { Field } from "../ui/field";
import { matchesMissing, withComparison } from "./comparison";
import { KeyPicker } from "./key-picker";
import { OperatorSelect } from "./operator-select";
import { useAttributeSuggestions } from "./use-choices";
import { ValueField } from "./value-field";

const CLOCK = { value: NOW, hint: "the current time" };

interface ConditionRowProps {
  position: number;
  condition: Condition;
  onChange: (condition: Condition) => void;
  onRemove: () => void;
  environment: string;
  issues: readonly Issue[];
  disabled?: boolean;
}

function Subject({ condition, onChange, environment, issues, disabled }: ConditionRowProps): ReactNode {
  const attributes = useAttributeSuggestions(environment);
  const holds = OPERATOR_INFO[condition.operator].attribute;
  if (holds === "none") return <p className="flex h-9 items-center px-2.5 sm:h-8">the context</p>;

  function setAttribute(attribute: string): void {
    const clock = attribute === NOW && OPERATOR_INFO[condition.operator].value !== "instant";
    onChange({ ...(clock ? withComparison(condition, "after") : condition), attribute });
  }
  const input = { value: condition.attribute, onValueChange: setAttribute, disabled };
  return (
    <Field label={holds === "flag" ? "Flag" : "Attribute"} hideLabel error={messageAt(issues, "attribute")}>
      {holds === "flag" ? (
        <KeyPicker kind="flag" {...input} />
      ) : (
        <Combobox mono placeholder="user.plan" suggestions={[...attributes, CLOCK]} {...input} />
      )}
    </Field>
  );
}

export function ConditionRow(props: ConditionRowProps): ReactNode {
  const { position, condition, onChange, onRemove, environment, issues, disabled } = props;
  const ignoresCase = Boolean(condition.caseInsensitive);
  return (
    <div role="group" aria-label={`Condition ${position}`} className="flex items-start gap-1.5">
      <span className="flex h-9 w-7 shrink-0 items-center text-xs font-medium text-muted sm:h-8">
        {position === 1 ? "If" : "and"}
      </span>
      <div className="grid min-w-0 grow grid-cols-1 items-start gap-1.5 @md:grid-cols-2 @2xl:grid-cols-[minmax(0,4fr)_minmax(0,4fr)_minmax(0,7fr)]">
        <Subject {...props} />
        <OperatorSelect {...props} />
        <div className="col-span-full flex items-start gap-1 @2xl:col-span-1">
          <div className="min-w-0 grow">
            <ValueField
              condition={condition}
              onChange={(value) => onChange({ ...condition, value })}
              environment={environment}
              error={messageAt(issues, "value")}
              disabled={disabled}
            />
          </div>
          {OPERATOR_INFO[condition.operator].caseInsensitive && (
            <IconButton
              label="Ignore case"
              variant="secondary"
              aria-pressed={ignoresCase}
              disabled={disabled}
              className="aria-pressed:border-focus aria-pressed:bg-accent-soft aria-pressed:text-accent-text"
              onClick={() => onChange({ ...condition, caseInsensitive: !ignoresCase || undefined })}
            >
              <CaseSensitive />
            </IconButton>
          )}
        </div>
        {(matchesMissing(condition) || ignoresCase) && (
          <p className="col-span-full flex gap-1.5 text-xs wrap-anywhere text-muted">
            <Info aria-hidden className="mt-0.5 size-3 shrink-0" />
            {matchesMissing(condition) &&
              `Also matches when ${condition.attribute || "the attribute"} is missing. `}
            {ignoresCase && "Upper and lower case count as the same."}
          </p>
        )}
      </div>
      {!disabled && (
        <IconButton label={`Remove condition ${position}`} onClick={onRemove}>
          <X />
        </IconButton>
      )}
    </div>
  );
}
