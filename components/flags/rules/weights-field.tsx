"use client";

import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import { AmountInput } from "@/components/forms/amount-input";
import { messageAt } from "@/components/forms/issues";
import type { Issue } from "@/lib/base/errors";
import { formatPercent } from "@/lib/base/text/format";
import { splitEvenly, weightShares, type Flag, type Weights } from "@/lib/features/flags/model";
import { Dot } from "../../ui/badge";
import { Button } from "../../ui/button";
import { variantColor } from "../../ui/colors";
import { FieldGroup } from "../../ui/field";
import { ShareBar, variantIndex } from "../share-bar";

interface WeightsFieldProps {
  flag: Flag;
  value: Weights;
  onChange: (weights: Weights) => void;
  issues: readonly Issue[];
  disabled?: boolean;
}

export function WeightsField({ flag, value, onChange, issues, disabled }: WeightsFieldProps): ReactNode {
  // The order of the weights decides who gets what, so variants that the split lacks join at its end.
  const absent = flag.variants.filter(({ key }) => !value.some(({ variantKey }) => variantKey === key));
  const weights = [...value, ...absent.map(({ key }) => ({ variantKey: key, weight: 0 }))];
  const shares = weightShares(weights).map((part) => ({
    ...part,
    index: variantIndex(flag, part.variantKey),
  }));
  const total = weights.reduce((sum, { weight }) => sum + weight, 0);

  return (
    <FieldGroup
      label="Split"
      error={issues[0]?.message}
      hint={
        Math.abs(total - 100) > 0.1 &&
        `The weights add up to ${Number(total.toFixed(4))}, so each counts as its share of that.`
      }
    >
      <ShareBar shares={shares} className="mb-1 h-2.5" />
      {shares.map(({ variantKey, index, share }, position) => (
        <div key={position} className="flex items-center gap-2">
          <Dot color={variantColor(index)} />
          <span className="grow truncate font-mono text-xs">{variantKey}</span>
          <AmountInput
            aria-label={`Weight of ${variantKey}`}
            aria-invalid={Boolean(messageAt(issues, position))}
            disabled={disabled}
            value={weights[position]?.weight ?? 0}
            onValueChange={(weight) => onChange(weights.with(position, { variantKey, weight }))}
          />
          <span className="w-14 shrink-0 text-right text-xs text-muted tabular-nums">
            {formatPercent(share)}
          </span>
        </div>
      ))}
      {!disabled && (
        <Button
          size="sm"
          variant="ghost"
          className="-ml-2 w-fit"
          onClick={() => onChange(splitEvenly(weights.map(({ variantKey }) => variantKey)))}
        >
          <Scale />
          Split evenly
        </Button>
      )}
    </FieldGroup>
  );
}
