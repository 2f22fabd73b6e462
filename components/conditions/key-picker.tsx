"use client";

import { useMemo, useState, type ReactNode } from "react";
import { Combobox, type ComboboxProps } from "../ui/combobox";
import { useChoices } from "./use-choices";

interface KeyPickerProps extends Omit<ComboboxProps, "suggestions"> {
  kind: "flag" | "segment";
  /** The key of the document being edited, which cannot name itself. */
  except?: string;
}

/** Picks a flag or a segment by its key or its name. There may be thousands, so it is searched. */
export function KeyPicker({ kind, except, onValueChange, ...props }: KeyPickerProps): ReactNode {
  const [visited, setVisited] = useState(false);
  const choices = useChoices(kind, visited);
  const suggestions = useMemo(
    () =>
      choices
        .filter(({ key }) => key !== except)
        .map(({ key, name }) => ({ value: key, label: name, hint: name === key ? undefined : key })),
    [choices, except],
  );
  return (
    <Combobox
      mono
      placeholder={`Choose a ${kind}`}
      suggestions={suggestions}
      onFocus={() => setVisited(true)}
      onValueChange={onValueChange}
      {...props}
    />
  );
}
