"use client";

import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import type { Issue } from "@/lib/base/errors";
import { suggestKey } from "@/lib/base/text/suggest-key";
import { Field } from "../../ui/field";
import { Input } from "../../ui/input";
import { useHydrated } from "../../ui/use-hydrated";

interface Names {
  name: string;
  key: string;
}

interface NameFieldsProps {
  value: Names;
  onChange: (names: Names) => void;
  issues: readonly Issue[];
}

/** A new flag's name and key. The key follows the name until someone types their own. */
export function NameFields({ value: { name, key }, onChange, issues }: NameFieldsProps): ReactNode {
  const follows = key === "" || key === suggestKey(name);
  return (
    <>
      <Field label="Name" error={messageAt(issues, "name")}>
        <Input
          // A field that is still disabled cannot take the focus.
          key={String(useHydrated())}
          autoFocus
          autoComplete="off"
          placeholder="New checkout"
          value={name}
          onChange={({ target: { value } }) =>
            onChange({ name: value, key: follows ? suggestKey(value) : key })
          }
        />
      </Field>
      <Field
        label="Key"
        hint="What the code asks for. It cannot be changed later."
        error={messageAt(issues, "key")}
      >
        <Input
          mono
          placeholder="new-checkout"
          value={key}
          onChange={(event) => onChange({ name, key: event.target.value.trim() })}
        />
      </Field>
    </>
  );
}
