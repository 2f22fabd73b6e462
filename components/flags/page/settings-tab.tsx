"use client";

import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { Card } from "../../ui/card";
import { Field } from "../../ui/field";
import { Input } from "../../ui/input";
import { LabelFields } from "../label-fields";
import type { TabProps } from "./use-flag-draft";

export function SettingsTab({ editing: { flag, change, issues }, disabled }: TabProps): ReactNode {
  return (
    <Card className="flex max-w-3xl flex-col gap-4 p-4">
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Name" error={messageAt(issues, "name")}>
          <Input
            autoComplete="off"
            disabled={disabled}
            value={flag.name}
            onChange={(event) => change({ ...flag, name: event.target.value })}
          />
        </Field>
        <Field label="Key" hint="The key and the type never change.">
          <Input mono disabled value={flag.key} />
        </Field>
      </div>
      <LabelFields
        value={flag}
        onChange={(changes) => change({ ...flag, ...changes })}
        issues={issues}
        disabled={disabled}
      />
    </Card>
  );
}
