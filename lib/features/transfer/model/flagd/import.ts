import { sameJson, type Json } from "@/lib/base/json";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { assignKeys, finishDrafts, FlagBuilder } from "../foreign/builder";
import { info, targetEnvironment } from "../foreign/target";
import type { ImportNote, ImportOptions, Reading } from "../types";
import type { DefinedFlag, FlagdFile } from "./file";
import { referenceExpander } from "./logic";
import { addTargetingRules } from "./targeting";

const GENERAL_NOTES = [
  "A fractional split keeps flagd's buckets, as flagd-core 4 draws them, so everyone keeps their answer. If your flagd is of a version that buckets another way, people will move. SDKs before 0.2.0 serve the safe value for those rules.",
  "Conditions here also match a number by its text and a list by any of its items, where flagd's text comparisons gave no match or an error.",
];

function chooseType(values: Json[], existing: FlagType | undefined): FlagType {
  const allOf = (type: string): boolean => values.every((value) => typeof value === type);
  if (allOf("boolean")) return "boolean";
  if (allOf("number")) return "numeric";
  if (allOf("string")) return existing === "multivariate" ? existing : "string";
  return "json";
}

interface FileInput {
  configuration: Configuration;
  environment: string;
  expand: ReturnType<typeof referenceExpander>;
  notes: ImportNote[];
}

function translateFlag(
  name: string,
  key: string,
  { definition, evaluators }: DefinedFlag,
  input: FileInput,
): FlagBuilder {
  const { configuration, environment, expand, notes } = input;
  const { state, variants, defaultVariant, targeting, metadata } = definition;
  const type = chooseType(Object.values(variants), configuration.flag.get(key)?.type);
  const description = typeof metadata?.description === "string" ? metadata.description : "";
  const builder = new FlagBuilder({ name, key, type, description }, configuration);
  const variantKeys = new Map(
    Object.entries(variants).map(([variant, value]) => [variant, builder.variantKey(variant, value)]),
  );

  // A disabled flag serves its safe value, so a boolean's is false even where flagd's default is true.
  const fallback = defaultVariant || (Object.keys(variants)[0] ?? "");
  if (type === "boolean")
    builder.proposeSafe(
      [fallback, ...variantKeys.keys()].find((variant) => variants[variant] === false) ?? "off",
      false,
    );
  else builder.proposeSafe(fallback, variants[fallback] ?? null);

  const setting = builder.addSetting(environment);
  const defaultKey = variantKeys.get(defaultVariant ?? "") ?? builder.safeKey;
  setting.enabled = state === "ENABLED";
  setting.defaultVariantKey = defaultKey;
  if (!defaultVariant)
    setting.losses.add(
      `It has no default variant, so flagd fell back to the default in your code. Here it falls back to "${defaultKey}".`,
    );
  if (state === "DISABLED")
    notes.push(
      info(`It is disabled. flagd gave the default in your code; here it serves "${builder.safeKey}".`, key),
    );
  if (targeting != null && !sameJson(targeting, {}))
    setting.attempt(() =>
      addTargetingRules({ name, setting, variantKeys, defaultKey }, expand(targeting, evaluators)),
    );
  return builder;
}

export function importFlagd(file: FlagdFile, configuration: Configuration, options: ImportOptions): Reading {
  const notes = [...file.notes];
  const environment = targetEnvironment(configuration, options, notes);
  notes.push(...GENERAL_NOTES.map((message) => info(message)));

  const input = { configuration, environment, expand: referenceExpander(), notes };
  const keyOf = assignKeys([...file.flags.keys()]);
  const finished = finishDrafts(
    [...file.flags].map(([name, flag]) => translateFlag(name, keyOf(name), flag, input)),
  );
  return { environments: [], entries: finished.entries, notes: [...finished.notes, ...notes] };
}
