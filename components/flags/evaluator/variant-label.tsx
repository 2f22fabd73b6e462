import type { ReactNode } from "react";
import { Dot } from "@/components/ui/badge";
import { variantColor } from "@/components/ui/colors";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";

export function colorOf(flag: SnapshotFlag | undefined, variantKey: string | null): string {
  return variantColor(flag?.variants.findIndex(({ key }) => key === variantKey) ?? 0);
}

export function VariantLabel({
  flag,
  variantKey,
}: {
  flag: SnapshotFlag | undefined;
  variantKey: string | null;
}): ReactNode {
  if (variantKey === null) return <span className="text-muted">the default in the code</span>;
  return (
    <span className="inline-flex max-w-full min-w-0 items-baseline gap-1.5 font-mono font-medium">
      <Dot color={colorOf(flag, variantKey)} />
      <span className="truncate">{variantKey}</span>
    </span>
  );
}
