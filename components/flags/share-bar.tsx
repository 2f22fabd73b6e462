import type { ReactNode } from "react";
import type { Flag, Glance, VariantShare } from "@/lib/features/flags/model";
import { cn } from "../ui/cn";
import { variantColor } from "../ui/colors";

/** A variant's position in its flag, which gives it its colour everywhere. */
export function variantIndex({ variants }: Pick<Flag, "variants">, key: string): number {
  return variants.findIndex((variant) => variant.key === key);
}

const MOST_TARGETED = 4;

/** Stripes, since such a part stands for an unknown number of people and is not to scale. */
function stripes(color: string): string {
  return `repeating-linear-gradient(120deg, ${color} 0 4px, transparent 4px 6px)`;
}

/** Shares as a coloured bar, after a part for each targeted variant. It is decoration: words beside it say the same. */
export function ShareBar({
  shares,
  targeted = [],
  className,
}: {
  shares: readonly VariantShare[];
  targeted?: Glance["targeted"];
  className?: string;
}): ReactNode {
  const few = shares.length <= 20;
  return (
    <div
      aria-hidden
      className={cn("flex h-1.5 overflow-hidden rounded-full bg-subtle", few && "gap-px", className)}
    >
      {targeted.slice(0, MOST_TARGETED).map(({ variantKey, index, isOff }) => (
        <div
          key={variantKey}
          data-targeted={variantKey}
          className={cn("w-1/6 shrink-0", isOff && "opacity-40")}
          style={{ backgroundImage: stripes(variantColor(index)) }}
        />
      ))}
      {shares.map(({ variantKey, index, share, isOff }) =>
        share > 0 ? (
          <div
            key={variantKey}
            className={cn(few && "min-w-0.5", isOff && "opacity-20")}
            style={{ flexGrow: share, backgroundColor: variantColor(index) }}
          />
        ) : null,
      )}
    </div>
  );
}
