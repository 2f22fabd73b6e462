import type { ReactNode } from "react";
import type { Flag } from "@/lib/features/flags/model";
import { Badge, Dot } from "../ui/badge";
import { variantColor } from "../ui/colors";
import { variantIndex } from "./share-bar";

interface VariantChipProps {
  flag: Pick<Flag, "variants">;
  variantKey: string;
  children?: ReactNode;
}

export function VariantChip({ flag, variantKey, children }: VariantChipProps): ReactNode {
  return (
    <Badge tone="outline">
      <Dot color={variantColor(variantIndex(flag, variantKey))} />
      <span className="truncate">
        {variantKey}
        {children}
      </span>
    </Badge>
  );
}
