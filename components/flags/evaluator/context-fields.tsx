"use client";

import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import type { ContextRow } from "@/components/conditions/context-text";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { IconButton } from "@/components/ui/icon-button";
import type { AttributesInUse } from "./attributes-in-use";

interface ContextFieldsProps {
  rows: readonly ContextRow[];
  onChange: (rows: ContextRow[]) => void;
  attributes: AttributesInUse;
}

export function ContextFields({ rows, onChange, attributes }: ContextFieldsProps): ReactNode {
  const unused = [...attributes.keys()].filter((path) => !rows.some(({ attribute }) => attribute === path));
  return (
    <div className="flex flex-col gap-1.5">
      {rows.map((row, index) => (
        <div key={index} className="grid grid-cols-[minmax(0,1fr)_minmax(0,1fr)_auto] items-center gap-1.5">
          <Combobox
            mono
            aria-label={`Attribute ${index + 1}`}
            placeholder="user.plan"
            autoFocus={row.attribute === "" && row.text === ""}
            suggestions={unused}
            value={row.attribute}
            onValueChange={(attribute) => onChange(rows.with(index, { ...row, attribute }))}
          />
          <Combobox
            mono
            aria-label={`Value ${index + 1}`}
            placeholder="not set"
            suggestions={[...(attributes.get(row.attribute.trim()) ?? [])]}
            value={row.text}
            onValueChange={(text) => onChange(rows.with(index, { ...row, text }))}
          />
          <IconButton
            size="sm"
            label={`Remove attribute ${index + 1}`}
            onClick={() => onChange(rows.toSpliced(index, 1))}
          >
            <X />
          </IconButton>
        </div>
      ))}
      <Button
        variant="ghost"
        size="sm"
        className="w-fit"
        onClick={() => onChange([...rows, { attribute: "", text: "" }])}
      >
        <Plus />
        Add attribute
      </Button>
    </div>
  );
}
