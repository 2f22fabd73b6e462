"use client";

import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useLayoutEffect, useRef, type ReactNode, type RefObject } from "react";
import { cn } from "./cn";
import { Input, VERBATIM, type InputProps } from "./input";
import { Kbd } from "./kbd";
import { UsableBeforeScript } from "./readiness";
import { useHydrated } from "./use-hydrated";
import { useKeyDown } from "./use-key-down";

interface SearchInputProps extends Omit<InputProps, "value" | "onChange" | "ref"> {
  /** Its accessible name and its placeholder. */
  label: string;
  value: string;
  onValueChange: (value: string) => void;
}

/** Reports the text that was typed before the page hydrated, of which React knows nothing. */
function useEarlyText(input: RefObject<HTMLInputElement | null>, onText: (text: string) => void): void {
  const hydrated = useHydrated();
  const early = useRef<string>(undefined);
  const report = useEffectEvent(onText);
  useLayoutEffect(() => {
    // It is read before a render can wipe it, and reported a render later, once the router follows the address.
    if (!hydrated && input.current?.value !== input.current?.defaultValue)
      early.current = input.current?.value;
  }, [hydrated, input]);
  useEffect(() => {
    if (hydrated && early.current !== undefined) report(early.current);
  }, [hydrated]);
}

/** A search box that the / key focuses. It can be typed in from the first paint. */
export function SearchInput({
  label,
  value,
  onValueChange,
  className,
  ...props
}: SearchInputProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useEarlyText(input, onValueChange);
  useKeyDown((event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.defaultPrevented) return;
    if ((event.target as Element).closest("input, textarea, select, [role=dialog], [role=menu]")) return;
    event.preventDefault();
    input.current?.focus();
  });

  return (
    <div className={cn("relative flex w-full items-center sm:w-64", className)}>
      <Search aria-hidden className="pointer-events-none absolute left-2.5 size-3.5 text-muted" />
      <UsableBeforeScript>
        <Input
          ref={input}
          type="search"
          aria-label={label}
          placeholder={label}
          value={value}
          onChange={(event) => onValueChange(event.target.value)}
          className="peer pl-8"
          {...VERBATIM}
          {...props}
        />
      </UsableBeforeScript>
      {value === "" && (
        <Kbd aria-hidden className="pointer-events-none absolute right-1.5 peer-focus:hidden max-sm:hidden">
          /
        </Kbd>
      )}
    </div>
  );
}
