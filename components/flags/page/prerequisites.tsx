"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { Button } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import type { Issue } from "@/lib/base/errors";
import { formatPercent } from "@/lib/base/text/format";
import type { FlagEnvironment } from "@/lib/features/flags/model";
import { KeyPicker } from "../../conditions/key-picker";
import { useChoices } from "../../conditions/use-choices";
import { Field } from "../../ui/field";
import { Select } from "../../ui/select";
import { NewHoldout } from "../holdouts/new-holdout";

const NEW_HOLDOUT = (
  // The margin is the height of the label beside it.
  <Button aria-label="New holdout" className="mt-6.5">
    <Plus />
    New
  </Button>
);

interface PrerequisitesProps {
  flagKey: string;
  setting: FlagEnvironment;
  onChange: (changes: Partial<FlagEnvironment>) => void;
  issues: readonly Issue[];
  disabled?: boolean;
}

/** The dependency and the holdout, which are checked before any rule. */
export function Prerequisites({
  flagKey,
  setting: { dependsOn, holdoutId },
  onChange,
  issues,
  disabled,
}: PrerequisitesProps): ReactNode {
  const holdouts = useChoices("holdout").map(({ key, name, percentage = 0 }) => ({
    value: key,
    label: `${name} (${formatPercent(percentage)})`,
  }));
  const unlisted = holdoutId && !holdouts.some(({ value }) => value === holdoutId) ? [holdoutId] : [];
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Field
        label="Depends on"
        hint="Only those for whom that flag is on go further."
        error={messageAt(issues, "dependsOn")}
      >
        <KeyPicker
          kind="flag"
          placeholder="No other flag"
          except={flagKey}
          disabled={disabled}
          value={dependsOn ?? ""}
          onValueChange={(key) => onChange({ dependsOn: key.trim() || null })}
        />
      </Field>
      <div className="flex items-start gap-1">
        {" "}
        <Field
          label="Holdout"
          className="grow"
          error={messageAt(issues, "holdoutId")}
          hint={
            <>
              People in a{" "}
              <Link href="/holdouts" className="link">
                holdout
              </Link>{" "}
              keep the safe value.
            </>
          }
        >
          <Select
            placeholder="None"
            options={[...unlisted, ...holdouts]}
            disabled={disabled}
            value={holdoutId ?? ""}
            onValueChange={(key) => onChange({ holdoutId: key || null })}
          />
        </Field>
        {!disabled && (
          <NewHoldout inPlace={{ trigger: NEW_HOLDOUT, onCreated: (key) => onChange({ holdoutId: key }) }} />
        )}
      </div>
    </div>
  );
}
