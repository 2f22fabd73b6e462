import { z } from "zod";
import type { Configuration } from "../../config/configuration";
import { invalid, type Path } from "../../errors";
import { isRecord, sameJson, type Json } from "../../json";
import { jsonSchema, orDefault } from "../../schema/common";
import type { FlagType } from "../../schema/flag";
import { parseInput } from "../../schema/parse";
import { assignKeys, finishDrafts, FlagDraft } from "../foreign/draft";
import { reportSharedBuckets } from "../foreign/shared-buckets";
import { info, targetEnvironment } from "../foreign/target";
import type { ImportNote, ImportOptions, Reading } from "../types";
import { referenceExpander } from "./logic";
import { addTargetingRules } from "./targeting";

const definitionSchema = z
  .object({
    state: z.enum(["ENABLED", "DISABLED"], { error: "A flagd flag's state is ENABLED or DISABLED." }),
    variants: z
      .record(z.string(), jsonSchema)
      .refine((variants) => Object.keys(variants).length > 0, "A flag needs a variant."),
    // Unquoted in YAML, the variant names true and false arrive as booleans.
    defaultVariant: z.union([z.string(), z.boolean(), z.number()]).transform(String).nullish(),
    targeting: jsonSchema.optional(),
    metadata: z.record(z.string(), z.unknown()).nullish(),
  })
  .refine(({ variants, defaultVariant }) => !defaultVariant || Object.hasOwn(variants, defaultVariant), {
    path: ["defaultVariant"],
    error: "The default variant is not one of the flag's variants.",
  });
type Definition = z.output<typeof definitionSchema>;

const fileSchema = z.object({
  flags: z.record(z.string(), definitionSchema, { error: "flagd's flags are an object, by key." }),
  $evaluators: orDefault(z.record(z.string(), jsonSchema), () => ({})),
});

const GENERAL_NOTES = [
  "Percentage buckets differ from flagd's: a fractional split keeps its shares, but reaches different people. A context without the bucketing id gets the default variant.",
  "Conditions here also match a number by its text and a list by any of its items, where flagd's text comparisons gave no match or an error.",
];

function chooseType(values: Json[], existing: FlagType | undefined): FlagType {
  const allOf = (type: string): boolean => values.every((value) => typeof value === type);
  if (allOf("boolean")) return "boolean";
  if (allOf("number")) return "numeric";
  if (allOf("string")) return existing === "multivariate" ? existing : "string";
  return "json";
}

interface Scope {
  configuration: Configuration;
  environment: string;
  expand: (expression: Json) => Json;
  notes: ImportNote[];
}

function translateFlag(name: string, key: string, definition: Definition, scope: Scope): FlagDraft {
  const { configuration, environment, expand, notes } = scope;
  const { state, variants, defaultVariant, targeting, metadata } = definition;
  const type = chooseType(Object.values(variants), configuration.flag.get(key)?.type);
  const description = typeof metadata?.description === "string" ? metadata.description : "";
  const draft = new FlagDraft({ name, key, type, description }, configuration);
  const variantKeys = new Map(
    Object.entries(variants).map(([variant, value]) => [variant, draft.variantKey(variant, value)]),
  );

  // A disabled flag serves its safe value, so a boolean's is false even where flagd's default is true.
  const fallback = defaultVariant || (Object.keys(variants)[0] ?? "");
  if (type === "boolean")
    draft.proposeSafe(
      [fallback, ...variantKeys.keys()].find((variant) => variants[variant] === false) ?? "off",
      false,
    );
  else draft.proposeSafe(fallback, variants[fallback] ?? null);

  const setting = draft.addSetting(environment);
  const defaultKey = variantKeys.get(defaultVariant ?? "") ?? draft.safeKey;
  setting.enabled = state === "ENABLED";
  setting.defaultVariantKey = defaultKey;
  if (!defaultVariant)
    setting.losses.add(
      `It has no default variant, so flagd fell back to the default in your code. Here it falls back to "${defaultKey}".`,
    );
  if (state === "DISABLED")
    notes.push(
      info(`It is disabled. flagd gave the default in your code; here it serves "${draft.safeKey}".`, key),
    );
  if (targeting != null && !sameJson(targeting, {}))
    setting.attempt(() => addTargetingRules({ setting, variantKeys, defaultKey }, expand(targeting)));
  return draft;
}

/** Where a file holds flagd definitions: at its top, or inside a Kubernetes FeatureFlag resource. */
export function findDefinitions(file: Record<string, unknown>): { data: unknown; at: Path } | null {
  if (Object.hasOwn(file, "flags")) return { data: file, at: [] };
  if (file.kind !== "FeatureFlag") return null;
  if (isRecord(file.spec) && file.spec.flagSpec)
    return { data: file.spec.flagSpec, at: ["spec", "flagSpec"] };
  throw invalid(["spec"], "A FeatureFlag resource holds its flags in spec.flagSpec.");
}

export function importFlagd(
  { data, at }: { data: unknown; at: Path },
  configuration: Configuration,
  options: ImportOptions,
): Reading {
  const { flags, $evaluators } = parseInput(fileSchema, data, at);
  const notes: ImportNote[] = [];
  const environment = targetEnvironment(configuration, options, notes);
  notes.push(...GENERAL_NOTES.map((message) => info(message)));

  const scope = { configuration, environment, expand: referenceExpander($evaluators), notes };
  const keyOf = assignKeys(Object.keys(flags));
  const drafts = Object.entries(flags).map(([name, definition]) =>
    translateFlag(name, keyOf(name), definition, scope),
  );
  reportSharedBuckets(drafts);
  const finished = finishDrafts(drafts);
  return { environments: [], entries: finished.entries, notes: [...finished.notes, ...notes] };
}
