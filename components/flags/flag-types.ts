import { Braces, FlaskConical, Hash, List, Timer, ToggleRight, Type, type LucideIcon } from "lucide-react";
import type { Json } from "@/lib/base/json";
import type { Variant } from "@/lib/engine/snapshot/rule-schema";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";

interface FlagTypeInfo {
  label: string;
  purpose: string;
  Icon: LucideIcon;
  /** The value of a variant that was just added. */
  blank: Json;
  /** The variants that a new flag starts with, and the safe one among them. */
  starters: Variant[];
  safeKey: string;
}

function setting(label: string, purpose: string, Icon: LucideIcon, blank: Json): FlagTypeInfo {
  return { label, purpose, Icon, blank, starters: [{ key: "default", value: blank }], safeKey: "default" };
}

export const FLAG_TYPE_INFO: Record<FlagType, FlagTypeInfo> = {
  boolean: {
    ...setting("Boolean", "Turn a feature on or off", ToggleRight, false),
    starters: [
      { key: "on", value: true },
      { key: "off", value: false },
    ],
    safeKey: "off",
  },
  multivariate: {
    ...setting("Multivariate", "Run an A/B test", FlaskConical, ""),
    starters: ["control", "treatment"].map((key) => ({ key, value: key })),
    safeKey: "control",
  },
  string: setting("String", "A message or a name", Type, ""),
  numeric: setting("Number", "A limit or a price", Hash, 0),
  duration: setting("Duration", "A timeout or an interval", Timer, "PT30S"),
  string_list: setting("String list", "Countries or domains", List, []),
  json: setting("JSON", "Structured settings", Braces, {}),
};
