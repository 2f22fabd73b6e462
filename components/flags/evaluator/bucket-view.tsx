import type { ReactNode } from "react";
import { showBucket } from "@/components/conditions/wording";
import { Code } from "@/components/ui/code-block";
import { formatPercent, truncate } from "@/lib/base/text/format";
import type { BucketTrace, ShareTrace, SplitTrace } from "@/lib/engine/explain/explanation";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import { CheckLine } from "./match-view";
import { colorOf, VariantLabel } from "./variant-label";

interface BarProps {
  /** From the left, each with its percentage of the width. */
  parts: { width: number; color: string }[];
  marker?: number | null;
}

/** It only illustrates the figures beside it. */
export function Bar({ parts, marker = null }: BarProps): ReactNode {
  return (
    <div aria-hidden className="relative py-1">
      <div className="flex h-2 overflow-hidden rounded-full bg-line">
        {parts.map(({ width, color }, index) => (
          <div key={index} style={{ width: `${width}%`, backgroundColor: color }} />
        ))}
      </div>
      {marker !== null && (
        <div
          style={{ left: `${marker}%` }}
          className="absolute inset-y-0 w-0.5 -translate-x-1/2 rounded-full bg-fg ring-2 ring-surface"
        />
      )}
    </div>
  );
}

function bucketOf({ id, bucket, idAttributes }: BucketTrace): ReactNode {
  if (id === null || bucket === null) return `no id in ${idAttributes.join(", ")}`;
  return (
    <>
      <Code className="text-fg">{truncate(id, 40)}</Code> is in bucket{" "}
      <span className="font-mono text-fg">{showBucket(bucket)}</span>
    </>
  );
}

export function ShareLine({ share }: { share: ShareTrace }): ReactNode {
  const { percentage, inside, bucket } = share;
  if (percentage >= 100 && inside) return <CheckLine verdict={inside}>Inside 100%, as everyone is</CheckLine>;
  return (
    <CheckLine
      verdict={inside}
      actual={bucketOf(share)}
      below={<Bar parts={[{ width: percentage, color: "var(--accent)" }]} marker={bucket} />}
    >
      Inside {formatPercent(percentage)}: <span className="text-muted">buckets below {percentage}</span>
    </CheckLine>
  );
}

export function SplitLine({ split, flag }: { split: SplitTrace; flag: SnapshotFlag | undefined }): ReactNode {
  const chosen = split.slices.find((slice) => slice.chosen);
  const parts = split.slices.map(({ variantKey, from, to }) => ({
    width: to - from,
    color: colorOf(flag, variantKey),
  }));
  return (
    <CheckLine
      verdict={chosen !== undefined}
      actual={bucketOf(split)}
      below={<Bar parts={parts} marker={split.bucket} />}
    >
      Split
      {chosen && (
        <>
          :{" "}
          <span className="text-muted">
            buckets {Number(chosen.from.toFixed(3))} to {Number(chosen.to.toFixed(3))} get
          </span>{" "}
          <VariantLabel flag={flag} variantKey={chosen.variantKey} />
        </>
      )}
    </CheckLine>
  );
}
