"use client";

import { Search } from "lucide-react";
import { useRef, type ReactNode } from "react";
import { cn } from "./cn";
import { Input, VERBATIM, type InputProps } from "./input";
import { Kbd } from "./kbd";
import { useKeyDown } from "./use-key-down";

interface SearchInputProps extends Omit<InputProps, "value" | "onChange" | "ref"> {
  /** Its accessible name and its placeholder. */
  label: string;
  value: string;
  onValueChange: (value: string) => void;
}

/** A search box that the / key focuses. */
export function SearchInput({
  label,
  value,
  onValueChange,
  className,
  ...props
}: SearchInputProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useKeyDown((event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.defaultPrevented) return;
    if ((event.target as Element).closest("input, textarea, select, [role=dialog], [role=menu]")) return;
    event.preventDefault();
    input.current?.focus();
  });

  return (
    <div className={cn("relative flex w-full items-center sm:w-64", className)}>
      <Search aria-hidden className="pointer-events-none absolute left-2.5 size-3.5 text-muted" />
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
      {value === "" && (
        <Kbd aria-hidden className="pointer-events-none absolute right-1.5 peer-focus:hidden max-sm:hidden">
          /
        </Kbd>
      )}
    </div>
  );
}
