"use client";

import { Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { messageAt } from "@/components/forms/issues";
import { IconButton } from "@/components/ui/button";
import type { Issue } from "@/lib/base/errors";
import { keySchema } from "@/lib/base/schema/common";
import type { Variant } from "@/lib/engine/snapshot/rule-schema";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import { Dot } from "../../ui/badge";
import { variantColor } from "../../ui/colors";
import { Field } from "../../ui/field";
import { Input } from "../../ui/input";
import { ValueEditor } from "./value-editor";

export const VARIANT_COLUMNS =
  "grid grow items-start gap-1.5 sm:grid-cols-[minmax(0,2fr)_minmax(0,4fr)_minmax(0,2fr)]";

interface VariantRowProps {
  type: FlagType;
  index: number;
  variant: Variant;
  /** A saved variant's key is fixed, as code and other flags may name it. */
  saved: boolean;
  isTaken: (key: string) => boolean;
  onRename: (key: string) => void;
  onChange: (variant: Variant) => void;
  onRemove: () => void;
  /** Why it was not removed. */
  refusal?: string;
  issues: readonly Issue[];
  disabled?: boolean;
}

export function VariantRow(props: VariantRowProps): ReactNode {
  const { type, index, variant, saved, isTaken, onRename, onChange, onRemove, refusal, issues, disabled } =
    props;
  // Rules follow a renamed variant, so a key that is not usable yet must stay in this field.
  const [typedKey, setTypedKey] = useState<string | null>(null);
  const problemWith = (key: string): string | undefined =>
    key !== variant.key && isTaken(key)
      ? `There is already a variant "${key}".`
      : keySchema.safeParse(key).error?.issues[0]?.message;
  const fixed = saved && typedKey === null;

  return (
    <div role="group" aria-label={`Variant ${index + 1}`} className="flex flex-col gap-1.5">
      <div className="flex items-start gap-2">
        <Dot color={variantColor(index)} className="mt-3 size-2.5" />
        <div className={VARIANT_COLUMNS}>
          <Field
            label="Variant key"
            hideLabel
            error={typedKey === null ? messageAt(issues, "key") : problemWith(typedKey)}
          >
            <Input
              mono
              className="read-only:border-transparent read-only:bg-subtle"
              title={fixed ? "A saved variant keeps its key." : undefined}
              readOnly={fixed}
              disabled={disabled}
              value={typedKey ?? variant.key}
              onChange={({ target: { value } }) => {
                setTypedKey(value);
                if (!problemWith(value)) onRename(value);
              }}
              onBlur={() => setTypedKey(null)}
            />
          </Field>
          <ValueEditor
            type={type}
            value={variant.value}
            onChange={(value) => onChange({ ...variant, value })}
            error={messageAt(issues, "value")}
            disabled={disabled}
          />
          <Field label="Note" hideLabel error={messageAt(issues, "name")}>
            <Input
              placeholder="Optional note"
              disabled={disabled}
              value={variant.name ?? ""}
              onChange={(event) => onChange({ ...variant, name: event.target.value || undefined })}
            />
          </Field>
        </div>
        <IconButton label={`Remove variant ${variant.key}`} disabled={disabled} onClick={onRemove}>
          <Trash2 />
        </IconButton>
      </div>
      {refusal && (
        <p role="alert" className="pl-4.5 text-xs wrap-anywhere text-danger">
          {refusal}
        </p>
      )}
    </div>
  );
}
