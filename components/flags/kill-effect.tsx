import type { ReactNode } from "react";
import { describeJson } from "@/lib/base/text/values";
import type { Flag } from "@/lib/features/flags/model";

export type KilledFlag = Pick<Flag, "variants" | "defaultVariantKey" | "archived">;

/** What a kill does, with the value that it serves. Without `flag` the value goes unnamed. */
export function KillEffect({ flag }: { flag?: KilledFlag }): ReactNode {
  if (flag?.archived) return "The flag is archived, so code gets its own default, killed or not.";
  const safe = flag?.variants.find(({ key }) => key === flag.defaultVariantKey);
  const value = safe && describeJson(safe.value);
  const named = safe && (
    <>
      , <strong className="font-mono font-semibold wrap-anywhere text-fg">{value}</strong>
      {![safe.key, `"${safe.key}"`].includes(value ?? "") && ` (${safe.key})`},
    </>
  );
  return (
    <>
      Everyone gets the safe value{named ?? ","} whatever the rules say, until someone releases the kill
      switch.
    </>
  );
}
