import type { ReactNode } from "react";
import type { Flag, VariantShare } from "@/lib/features/flags/model";
import { cn } from "../ui/cn";
import { variantColor } from "../ui/colors";

/** A variant's position in its flag, which gives it its colour everywhere. */
export function variantIndex({ variants }: Pick<Flag, "variants">, key: string): number {
  return variants.findIndex((variant) => variant.key === key);
}

/** Shares as a coloured bar. It is decoration: words beside it say the same. */
export function ShareBar({
  shares,
  className,
}: {
  shares: readonly VariantShare[];
  className?: string;
}): ReactNode {
  const few = shares.length <= 20;
  return (
    <div
      aria-hidden
      className={cn("flex h-1.5 overflow-hidden rounded-full bg-subtle", few && "gap-px", className)}
    >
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
