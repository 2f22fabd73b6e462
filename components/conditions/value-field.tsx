"use client";

import { createElement, use, useMemo, type ReactNode } from "react";
import { readBound } from "@/components/forms/unparsed";
import { useTypedText } from "@/components/forms/use-typed-text";
import { BareButton } from "@/components/ui/bare-button";
import type { Condition } from "@/lib/engine/conditions/condition";
import { OPERATOR_INFO, type ValueShape } from "@/lib/engine/conditions/operators";
import { NOW } from "@/lib/engine/context/attribute";
import { conditionValues } from "@/lib/engine/describe/condition";
import { Combobox } from "../ui/combobox";
import { DateTimeField } from "../ui/date-time-field";
import { Field } from "../ui/field";
import { Input } from "../ui/input";
import { TokenInput } from "../ui/token-input";
import { KeyPicker } from "./key-picker";
import { ListField } from "./list-field";
import { SegmentCreator } from "./segment-creator";
import { useChoices, useValueSuggestions } from "./use-choices";

const PLACEHOLDERS: Partial<Record<ValueShape, string>> = {
  scalar: "Value",
  list: "Type or paste values",
  text: "Text",
  regex: "^beta-\\d+$",
  version: "1.2.0",
  ranges: "10.0.0.0/8",
};

interface ValueFieldProps {
  condition: Condition;
  onChange: (value: Condition["value"]) => void;
  environment: string;
  error?: string;
  disabled?: boolean;
}

/** An emptied list is no value, so that it cannot be saved unnoticed: "is not one of" nothing is everyone. */
function useTexts({
  condition: { value },
  onChange,
}: ValueFieldProps): [string[], (texts: string[]) => void] {
  const texts = useMemo(() => conditionValues({ value }).map(String), [value]);
  return [texts, (next) => onChange(next.length > 0 ? next : undefined)];
}

function OneText({ condition, onChange, environment, error, disabled }: ValueFieldProps): ReactNode {
  const shape = OPERATOR_INFO[condition.operator].value;
  const suggestions = useValueSuggestions(environment, shape === "regex" ? "" : condition.attribute);
  const text = String(condition.value ?? "");
  return (
    <Field label="Value" hideLabel error={error}>
      <Combobox
        mono
        placeholder={PLACEHOLDERS[shape]}
        disabled={disabled}
        suggestions={suggestions}
        value={text}
        onValueChange={(typed) => onChange(typed || undefined)}
        onBlur={() => shape !== "regex" && text !== text.trim() && onChange(text.trim() || undefined)}
      />
    </Field>
  );
}

function ManyTexts(props: ValueFieldProps): ReactNode {
  const { condition, environment, error, disabled } = props;
  const [texts, setTexts] = useTexts(props);
  return (
    <ListField
      label="Values"
      placeholder={PLACEHOLDERS[OPERATOR_INFO[condition.operator].value]}
      suggestions={useValueSuggestions(environment, condition.attribute)}
      value={texts}
      onChange={setTexts}
      error={error}
      disabled={disabled}
    />
  );
}

function OneNumber({ condition, onChange, error, disabled }: ValueFieldProps): ReactNode {
  const [text, setText] = useTypedText(
    condition.value,
    onChange,
    (typed) => (typed === "" ? undefined : readBound(typed)),
    (value) => String(value ?? ""),
  );
  return (
    <Field label="Value" hideLabel error={error}>
      <Input
        mono
        placeholder="Number"
        disabled={disabled}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </Field>
  );
}

function OneInstant({ condition, onChange, error, disabled }: ValueFieldProps): ReactNode {
  const toggle = (label: string, value: string | undefined): ReactNode =>
    !disabled && (
      <BareButton className="link" onClick={() => onChange(value)}>
        {label}
      </BareButton>
    );
  if (condition.value === NOW) {
    return (
      <Field label="Value" hideLabel error={error} hint={toggle("Use a fixed time", undefined)}>
        <Input readOnly value="now" />
      </Field>
    );
  }
  return (
    <DateTimeField
      label="Time"
      className="[&_input]:-order-1 [&_label]:text-xs"
      hint={condition.attribute !== NOW && toggle("Use “now”", NOW)}
      value={String(condition.value ?? "")}
      onValueChange={(instant) => onChange(instant || undefined)}
      error={error}
      disabled={disabled}
    />
  );
}

function OneSegment({ condition, onChange, environment, error, disabled }: ValueFieldProps): ReactNode {
  const creator = use(SegmentCreator);
  return (
    <div className="flex items-start gap-1">
      <Field label="Segment" hideLabel error={error} className="grow">
        <KeyPicker
          kind="segment"
          disabled={disabled}
          value={String(condition.value ?? "")}
          onValueChange={(key) => onChange(key || undefined)}
        />
      </Field>
      {creator && !disabled && createElement(creator, { environment, onCreated: onChange })}
    </div>
  );
}

function Variants(props: ValueFieldProps): ReactNode {
  const [texts, setTexts] = useTexts(props);
  const variants = useChoices("flag").find(({ key }) => key === props.condition.attribute)?.variants;
  return (
    <Field label="Variants" hideLabel error={props.error}>
      <TokenInput
        mono
        placeholder="Choose a variant"
        disabled={props.disabled}
        suggestions={variants}
        value={texts}
        onValueChange={setTexts}
      />
    </Field>
  );
}

const EDITORS: Record<ValueShape, (props: ValueFieldProps) => ReactNode> = {
  scalar: OneText,
  regex: OneText,
  version: OneText,
  list: ManyTexts,
  text: ManyTexts,
  ranges: ManyTexts,
  number: OneNumber,
  instant: OneInstant,
  segment: OneSegment,
  variants: Variants,
  none: () => null,
};

/** The editor that fits the condition's operator. */
export function ValueField(props: ValueFieldProps): ReactNode {
  const Editor = EDITORS[OPERATOR_INFO[props.condition.operator].value];
  return <Editor {...props} />;
}
