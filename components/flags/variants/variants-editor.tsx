"use client";

import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { issuesUnder, messageAt } from "@/components/forms/issues";
import { useListFocus } from "@/components/ui/use-list-focus";
import type { Issue } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { listSome } from "@/lib/base/text/format";
import { freeKey } from "@/lib/base/text/suggest-key";
import type { FlagDetail } from "@/lib/features/flags";
import { removeVariant, renameVariant, variantUses, type Flag } from "@/lib/features/flags/model";
import { KINDS } from "@/lib/features/kinds";
import { describeUsages } from "@/lib/kernel/model/references";
import { Button } from "../../ui/button";
import { Checkbox } from "../../ui/checkbox";
import { Field } from "../../ui/field";
import { Select } from "../../ui/select";
import { FLAG_TYPE_INFO } from "../flag-types";
import { VARIANT_COLUMNS, VariantRow } from "./variant-row";

interface VariantsEditorProps {
  flag: Flag;
  onChange: (flag: Flag) => void;
  /** The flag as stored, unless it is new. */
  detail?: FlagDetail;
  issues: readonly Issue[];
  disabled?: boolean;
}

export function VariantsEditor({ flag, onChange, detail, issues, disabled }: VariantsEditorProps): ReactNode {
  const [refused, setRefused] = useState<string>();
  const keys = flag.variants.map(({ key }) => key);
  const focus = useListFocus(keys.length);
  const savedKeys = detail?.flag.variants.map(({ key }) => key) ?? [];

  function refusalFor(key: string): string | undefined {
    const own = variantUses(flag, key);
    const others = detail?.variantUsages.find(({ variantKey }) => variantKey === key)?.usages ?? [];
    const reasons = [
      ...(own.length > 0 ? [`it is used as ${listSome(own)}`] : []),
      ...(others.length > 0 ? [`it is tested by ${describeUsages(KINDS, others)}`] : []),
    ];
    return reasons.length > 0 ? `“${key}” cannot be removed: ${reasons.join(", and ")}.` : undefined;
  }
  function remove(key: string): void {
    if (refusalFor(key)) return setRefused(key);
    focus.follow(keys.indexOf(key));
    onChange(removeVariant(flag, key));
  }
  function add(): void {
    const key = freeKey(`variant-${keys.length + 1}`, [...keys, ...savedKeys]);
    const value = flag.type === "multivariate" ? key : FLAG_TYPE_INFO[flag.type].blank;
    focus.follow(keys.length);
    onChange({ ...flag, variants: [...flag.variants, { key, value }] });
  }
  function rename(from: string, to: string): void {
    const renamed = renameVariant(flag, from, to);
    // In a test, a variant's value is its key until someone says otherwise.
    const follows = flag.type === "multivariate";
    const variants = renamed.variants.map((one) =>
      follows && one.key === to && one.value === from ? { ...one, value: to } : one,
    );
    onChange({ ...renamed, variants });
  }

  return (
    <div className="flex flex-col gap-4">
      <div {...focus.list} className="flex flex-col gap-4 sm:gap-2">
        <div aria-hidden className="flex pr-10 pl-4.5 text-xs font-medium text-muted max-sm:hidden">
          <div className={VARIANT_COLUMNS}>
            <span>Key</span>
            <span>Value</span>
            <span>Note</span>
          </div>
        </div>
        {flag.variants.map((variant, index) => (
          <VariantRow
            key={index}
            type={flag.type}
            index={index}
            variant={variant}
            saved={savedKeys.includes(variant.key)}
            isTaken={(key) => keys.includes(key)}
            onRename={(key) => rename(variant.key, key)}
            onChange={(changed) => onChange({ ...flag, variants: flag.variants.with(index, changed) })}
            onRemove={() => remove(variant.key)}
            refusal={refused === variant.key ? refusalFor(variant.key) : undefined}
            issues={issuesUnder(issues, "variants", index)}
            disabled={disabled}
          />
        ))}
        {!disabled && (
          <Button
            size="sm"
            variant="ghost"
            className="-ml-2 w-fit"
            disabled={keys.length >= LIMITS.variantsPerFlag}
            onClick={add}
          >
            <Plus />
            Add variant
          </Button>
        )}
      </div>
      {flag.type === "numeric" && (
        <Field
          inline
          label="Values are floats"
          hint="OFREP sends 1 as 1.0, for providers that tell floats from integers, as Python's does."
        >
          <Checkbox
            disabled={disabled}
            checked={Boolean(flag.floatValues)}
            onCheckedChange={(checked) => onChange({ ...flag, floatValues: checked || undefined })}
          />
        </Field>
      )}
      <Field
        label="Safe value"
        hint="What everyone gets while the flag is off or killed, in every environment."
        error={messageAt(issues, "defaultVariantKey")}
      >
        <Select
          className="sm:max-w-56"
          options={keys}
          disabled={disabled}
          value={flag.defaultVariantKey}
          onValueChange={(defaultVariantKey) => onChange({ ...flag, defaultVariantKey })}
        />
      </Field>
    </div>
  );
}
