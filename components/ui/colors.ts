import type { Level } from "@/lib/engine/level";

const VARIANT_COLORS = 8;

/** A CSS colour for the variant at this position in its flag: for bars and dots, not for text. */
export function variantColor(index: number): string {
  return `var(--variant-${Math.max(index, 0) % VARIANT_COLORS})`;
}

export const LEVEL_TEXT: Record<Level, string> = {
  TRACE: "text-level-trace",
  DEBUG: "text-level-debug",
  INFO: "text-level-info",
  WARN: "text-level-warn",
  ERROR: "text-level-error",
  FATAL: "text-level-fatal",
  SILENT: "text-level-silent",
};
