"use client";

import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { Textarea } from "@/components/ui/input";
import type { Issue } from "@/lib/base/errors";
import type { Flag } from "@/lib/features/flags/model";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Checkbox } from "../ui/checkbox";
import { Combobox } from "../ui/combobox";
import { Field } from "../ui/field";
import { TokenInput } from "../ui/token-input";

type Labels = Pick<Flag, "description" | "tags" | "owner" | "clientVisible">;

interface LabelFieldsProps {
  value: Labels;
  onChange: (changes: Partial<Labels>) => void;
  issues: readonly Issue[];
  disabled?: boolean;
}

/** What a flag is for, whose it is, and who may read it. */
export function LabelFields({ value, onChange, issues, disabled }: LabelFieldsProps): ReactNode {
  const known = useDashboardQuery("flags.labels").data;
  return (
    <>
      <Field label="Description" optional error={messageAt(issues, "description")}>
        <Textarea
          rows={2}
          placeholder="What does it control, and when can it go?"
          disabled={disabled}
          value={value.description}
          onChange={(event) => onChange({ description: event.target.value })}
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Tags" optional error={messageAt(issues, "tags")}>
          <TokenInput
            placeholder="Type and press Enter"
            disabled={disabled}
            suggestions={known?.tags}
            value={value.tags}
            onValueChange={(tags) => onChange({ tags })}
          />
        </Field>
        <Field label="Owner" optional error={messageAt(issues, "owner")}>
          <Combobox
            placeholder="A team or a person"
            disabled={disabled}
            suggestions={known?.owners ?? []}
            value={value.owner}
            onValueChange={(owner) => onChange({ owner })}
          />
        </Field>
      </div>
      <Field
        inline
        label="Visible to browsers"
        hint="Anyone with a public client key can read its value, but never its rules."
      >
        <Checkbox
          disabled={disabled}
          checked={value.clientVisible}
          onCheckedChange={(clientVisible) => onChange({ clientVisible })}
        />
      </Field>
    </>
  );
}
