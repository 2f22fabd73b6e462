import type { Path } from "@/lib/base/errors";

export const TABS = ["targeting", "variants", "compare", "usage", "history", "code", "settings"] as const;
export type FlagTab = (typeof TABS)[number];

/** The tab that edits a place in a flag. */
export function tabOf([field]: Path): FlagTab {
  if (field === "environments") return "targeting";
  return field === "variants" || field === "defaultVariantKey" ? "variants" : "settings";
}
