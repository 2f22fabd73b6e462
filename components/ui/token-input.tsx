"use client";

import { X } from "lucide-react";
import { useMemo, useState, type ComponentProps, type KeyboardEvent, type ReactNode } from "react";
import { BareButton } from "./bare-button";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { useDisabled } from "./readiness";
import { CONTROL } from "./styles";
import { Suggestions, useSuggestions, type Suggestion } from "./suggestions";

export interface TokenInputProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  value: readonly string[];
  onValueChange: (value: string[]) => void;
  suggestions?: readonly Suggestion[];
  /** Splits typed or pasted text into values. The default splits at commas, semicolons, tabs and line ends. */
  parse?: (text: string) => readonly string[];
  /** Values past this many are counted, not drawn. */
  maxShown?: number;
  mono?: boolean;
}

const NO_SUGGESTIONS: readonly Suggestion[] = [];

function splitAtSeparators(text: string): string[] {
  return text
    .split(/[,;\t\r\n]/)
    .map((part) => part.trim())
    .filter(Boolean);
}

/** A list of distinct values. Enter, a paste or leaving the field adds what was typed. */
export function TokenInput({
  value,
  onValueChange,
  suggestions = NO_SUGGESTIONS,
  parse = splitAtSeparators,
  maxShown = 50,
  mono,
  className,
  placeholder,
  onBlur,
  ...props
}: TokenInputProps): ReactNode {
  const field = useFieldControl();
  const disabled = useDisabled(props.disabled);
  const [text, setText] = useState("");
  const unused = useMemo(() => {
    const used = new Set(value);
    return suggestions.filter((one) => !used.has(typeof one === "string" ? one : one.value));
  }, [suggestions, value]);
  const list = useSuggestions(unused, text, (picked) => add([picked]));
  const hidden = value.length - maxShown;

  function add(values: readonly string[]): void {
    setText("");
    if (values.length > 0) onValueChange([...new Set([...value, ...values])]);
  }
  function remove(index: number, button: HTMLElement): void {
    // Tokens are keyed by position, so the focus stays for the next one. The last hands it to the field.
    if (index === value.length - 1) button.closest("div")?.querySelector("input")?.focus();
    onValueChange(value.toSpliced(index, 1));
  }
  function onKeyDown(event: KeyboardEvent): void {
    list.onKeyDown(event);
    if (event.defaultPrevented || event.nativeEvent.isComposing) return;
    if (event.key === "Enter" && text !== "") {
      event.preventDefault();
      add(parse(text));
      list.close();
    } else if (event.key === "Backspace" && text === "" && value.length > 0 && hidden <= 0) {
      onValueChange(value.slice(0, -1));
    }
  }

  return (
    <Suggestions state={list}>
      <div
        className={cn(
          CONTROL,
          "flex min-h-9 flex-wrap items-center gap-1 px-1 py-0.5 -outline-offset-1 outline-focus has-aria-invalid:border-danger has-[input:focus]:outline-2 sm:min-h-8",
          disabled && "bg-subtle text-muted",
          mono && "font-mono",
          className,
        )}
      >
        {value.slice(0, maxShown).map((token, index) => (
          <span key={index} className="flex h-6 max-w-full items-center rounded bg-subtle pl-1.5 text-xs">
            <span className={cn("truncate", props.disabled && "pr-1.5")}>{token}</span>
            {!props.disabled && (
              <BareButton
                aria-label={`Remove ${token}`}
                onClick={(event) => remove(index, event.currentTarget)}
                className="grid size-6 shrink-0 place-items-center rounded text-muted hover:text-fg"
              >
                <X aria-hidden className="size-3" />
              </BareButton>
            )}
          </span>
        ))}
        {hidden > 0 && (
          <span className="px-1 text-xs text-muted">and {hidden.toLocaleString("en")} more</span>
        )}
        <input
          {...field}
          {...list.inputProps}
          {...props}
          disabled={disabled}
          value={text}
          placeholder={value.length === 0 ? placeholder : undefined}
          onClick={list.show}
          onKeyDown={onKeyDown}
          onChange={(event) => {
            setText(event.target.value);
            list.show();
          }}
          onPaste={(event) => {
            // A text input would join the lines of a pasted column.
            const pasted = event.clipboardData.getData("text");
            if (!/[,;\t\r\n]/.test(pasted)) return;
            event.preventDefault();
            const { selectionStart, selectionEnd } = event.currentTarget;
            add(parse(text.slice(0, selectionStart ?? 0) + pasted + text.slice(selectionEnd ?? 0)));
          }}
          onBlur={(event) => {
            if (text !== "") add(parse(text));
            list.close();
            onBlur?.(event);
          }}
          className="h-6 w-6 min-w-6 flex-1 focus:min-w-16 bg-transparent px-1.5 outline-none placeholder:text-placeholder"
        />
      </div>
    </Suggestions>
  );
}
