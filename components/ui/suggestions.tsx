"use client";

import { Popover } from "radix-ui";
import {
  useId,
  useState,
  type ComponentProps,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from "react";
import { cn } from "./cn";
import { VERBATIM } from "./input";
import { FLOATING, MENU_ITEM } from "./styles";

export type Suggestion = string | { value: string; label?: string; hint?: string };
type Option = Exclude<Suggestion, string>;

const MOST_SHOWN = 50;

function matching(suggestions: readonly Suggestion[], text: string): Option[] {
  const needle = text.trim().toLowerCase();
  const found: Option[] = [];
  for (const suggestion of suggestions) {
    const option = typeof suggestion === "string" ? { value: suggestion } : suggestion;
    if (`${option.value} ${option.label ?? ""}`.toLowerCase().includes(needle)) found.push(option);
    if (found.length === MOST_SHOWN) break;
  }
  return found;
}

interface SuggestionState {
  listId: string;
  options: Option[];
  open: boolean;
  active: number;
  show: () => void;
  close: () => void;
  pick: (value: string) => void;
  /** Prevents the event's default when it used the key. */
  onKeyDown: (event: KeyboardEvent) => void;
  inputProps: ComponentProps<"input">;
}

/** The state of a text input's list of suggestions, after the ARIA combobox pattern. */
export function useSuggestions(
  suggestions: readonly Suggestion[],
  text: string,
  onPick: (value: string) => void,
): SuggestionState {
  const listId = useId();
  const [wanted, setWanted] = useState(false);
  const [active, setActive] = useState(-1);
  const options = wanted ? matching(suggestions, text) : [];
  const open = options.length > 0;
  const activeOption = options[active];

  function reset(nowWanted: boolean): void {
    setWanted(nowWanted);
    setActive(-1);
  }
  function pick(value: string): void {
    onPick(value);
    reset(false);
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      setWanted(true);
      const next = event.key === "ArrowDown" ? active + 1 : Math.max(active, 0) - 1;
      setActive(open ? (next + options.length) % options.length : 0);
    } else if (event.key === "Enter" && activeOption) {
      event.preventDefault();
      pick(activeOption.value);
    }
  }

  const inputProps = {
    ...VERBATIM,
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-expanded": open,
    "aria-controls": open ? listId : undefined,
    "aria-activedescendant": activeOption && `${listId}-${active}`,
  } as const;
  return {
    listId,
    options,
    open,
    active,
    pick,
    onKeyDown,
    inputProps,
    show: () => reset(true),
    close: () => reset(false),
  };
}

/** Shows the list under `children`, which keeps the focus. */
export function Suggestions({
  state,
  children,
}: {
  state: SuggestionState;
  children: ReactElement;
}): ReactNode {
  const keepFocus = (event: { preventDefault: () => void }): void => event.preventDefault();
  return (
    <Popover.Root open={state.open} onOpenChange={state.close}>
      <Popover.Anchor asChild>{children}</Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          id={state.listId}
          role="listbox"
          aria-label="Suggestions"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onOpenAutoFocus={keepFocus}
          onCloseAutoFocus={keepFocus}
          onInteractOutside={keepFocus}
          onMouseDown={keepFocus}
          // A dialog's scroll lock would otherwise swallow these.
          onWheel={(event) => event.stopPropagation()}
          onTouchMove={(event) => event.stopPropagation()}
          className={cn(
            FLOATING,
            "max-h-64 max-w-[90vw] min-w-(--radix-popover-trigger-width) overflow-y-auto p-1",
          )}
        >
          {state.options.map(({ value, label, hint }, index) => (
            <div
              key={value}
              id={`${state.listId}-${index}`}
              role="option"
              aria-selected={index === state.active}
              ref={
                index === state.active ? (node) => void node?.scrollIntoView({ block: "nearest" }) : undefined
              }
              onClick={() => state.pick(value)}
              className={cn(MENU_ITEM, "hover:bg-subtle aria-selected:bg-subtle")}
            >
              <span className="truncate">{label ?? value}</span>
              {hint && <span className="ml-auto truncate pl-3 text-xs text-muted">{hint}</span>}
            </div>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
