import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { Textarea } from "@/components/ui/input";
import { Card, Section } from "../ui/card";
import { Field } from "../ui/field";
import { Input } from "../ui/input";
import type { FieldsProps } from "./document-form";

export function NameField({ value, set, issues, disabled }: FieldsProps<{ name: string }>): ReactNode {
  return (
    <Field label="Name" error={messageAt(issues, "name")} className="max-w-sm">
      <Input value={value.name} disabled={disabled} onChange={(event) => set("name", event.target.value)} />
    </Field>
  );
}

export function LabelFields({
  value,
  set,
  issues,
  disabled,
}: FieldsProps<{ name: string; description: string }>): ReactNode {
  return (
    <Section title="Details">
      <Card className="flex flex-col gap-4 p-4">
        <NameField value={value} set={set} issues={issues} disabled={disabled} />
        <Field label="Description" optional error={messageAt(issues, "description")}>
          <Textarea
            rows={2}
            value={value.description}
            disabled={disabled}
            onChange={(event) => set("description", event.target.value)}
          />
        </Field>
      </Card>
    </Section>
  );
}
