"use client";

import { X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { useListFocus } from "@/components/ui/use-list-focus";
import { countOf } from "@/lib/base/text/format";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

const MOST_SHOWN = 8;

interface ListSearchProps {
  values: readonly string[];
  onRemove?: (value: string) => void;
}

/** Finds a value in a list that is too long to show. */
export function ListSearch({ values, onRemove }: ListSearchProps): ReactNode {
  const [text, setText] = useState("");
  const found = useMemo(() => {
    const wanted = text.trim();
    const needle = wanted.toLowerCase();
    const others = values.filter((value) => value !== wanted && value.toLowerCase().includes(needle));
    return values.includes(wanted) ? [wanted, ...others] : others;
  }, [values, text]);
  const focus = useListFocus(found.length);
  function remove(value: string): void {
    focus.follow(found.indexOf(value));
    onRemove?.(value);
  }
  return (
    <div className="flex flex-col gap-2">
      <Field
        label="Find a value"
        hint={<span role="status">{countOf(found.length, "match", "matches")}</span>}
      >
        <Input
          {...focus.adder}
          mono
          type="search"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </Field>
      <ul {...focus.list}>
        {found.slice(0, MOST_SHOWN).map((value, i) => (
          <li key={i} className="flex h-8 items-center gap-2">
            <span className="grow truncate font-mono text-xs">{value}</span>
            {onRemove && (
              <IconButton label={`Remove ${value}`} size="sm" onClick={() => remove(value)}>
                <X />
              </IconButton>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
