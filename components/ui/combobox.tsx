"use client";

import { useState, type ReactNode } from "react";
import { Input, type InputProps } from "./input";
import { Suggestions, useSuggestions, type Suggestion } from "./suggestions";

export interface ComboboxProps extends Omit<InputProps, "value" | "onChange"> {
  value: string;
  /** Called for each keystroke, and for a pick. */
  onValueChange: (value: string) => void;
  suggestions: readonly Suggestion[];
}

/** Free text, with suggestions that narrow as one types. */
export function Combobox({ value, onValueChange, suggestions, ...props }: ComboboxProps): ReactNode {
  // Until something is typed the whole list shows, so that a filled field can be changed by picking.
  const [typed, setTyped] = useState(false);
  const list = useSuggestions(suggestions, typed ? value : "", (picked) => {
    setTyped(false);
    onValueChange(picked);
  });
  return (
    <Suggestions state={list}>
      <Input
        {...list.inputProps}
        {...props}
        value={value}
        onClick={list.show}
        onChange={(event) => {
          setTyped(true);
          onValueChange(event.target.value);
          list.show();
        }}
        onKeyDown={(event) => {
          list.onKeyDown(event);
          if (event.defaultPrevented) return;
          if (event.key === "Enter") list.close();
          props.onKeyDown?.(event);
        }}
        onBlur={(event) => {
          setTyped(false);
          list.close();
          props.onBlur?.(event);
        }}
      />
    </Suggestions>
  );
}
