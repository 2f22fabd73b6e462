import { invalid } from "@/lib/base/errors";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import { deleteVerb, getVerb, versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { command } from "@/lib/kernel/write/verb";
import { flagFields, type Flag } from "./model/flag";
import { keepBucketing } from "./model/keep-bucketing";

type Values = Pick<Flag, "variants" | "defaultVariantKey">;

const BOOLEAN_VARIANTS = [
  { key: "on", value: true },
  { key: "off", value: false },
];

const flagInput = flagFields.partial({ variants: true, defaultVariantKey: true });

/** A boolean flag may leave out its variants, and its safe value is then the variant that is false. */
function valuesFor(type: FlagType, given: Partial<Values>): Values {
  const variants = given.variants ?? (type === "boolean" ? BOOLEAN_VARIANTS : undefined);
  if (!variants) throw invalid(["variants"], `A ${type} flag needs variants.`);
  const defaultVariantKey =
    given.defaultVariantKey ?? variants.find(({ value }) => type === "boolean" && value === false)?.key;
  if (!defaultVariantKey) throw invalid(["defaultVariantKey"], "Name the variant that is the safe value.");
  return { variants, defaultVariantKey };
}

export const getFlag = getVerb("flag");

export const createFlag = command({ role: "editor", input: flagInput }, (change, flag) =>
  change.create("flag", { ...flag, ...valuesFor(flag.type, flag) }),
);

export const replaceFlag = command(
  { role: "editor", input: flagInput.omit({ key: true, type: true }).extend(versionedTargetSchema.shape) },
  (change, { id, version, ...fields }) => {
    const stored = change.find("flag", id, version);
    const { key, type } = stored;
    const environments = keepBucketing(fields.environments, stored);
    return change.put("flag", { ...fields, ...valuesFor(type, fields), environments, key, type });
  },
);

export const deleteFlag = deleteVerb("flag");
