import { z } from "zod";
import { DimmerError, invalid, type Path } from "@/lib/base/errors";
import { isRecord, sameJson, type Json } from "@/lib/base/json";
import { jsonSchema, orDefault } from "@/lib/base/schema/common";
import { parseInput } from "@/lib/base/schema/parse";
import { listSome } from "@/lib/base/text/format";
import type { ImportNote } from "../types";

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
export type Definition = z.output<typeof definitionSchema>;

const keyedSchema = z.object({ key: z.string({ error: "In a list, each flag needs its key." }).min(1) });

const setSchema = z.object({
  flags: z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())], {
    error: "flagd's flags are an object by key, or a list.",
  }),
  $evaluators: orDefault(z.record(z.string(), jsonSchema), () => ({})),
});

export interface DefinedFlag {
  definition: Definition;
  /** The shared evaluators of the flag's own resource. */
  evaluators: Record<string, Json>;
}

export interface FlagdFile {
  flags: Map<string, DefinedFlag>;
  notes: ImportNote[];
}

interface Located {
  data: unknown;
  at: Path;
}

/** The second is what the OpenFeature operator called it at first. */
const FLAG_KINDS = ["FeatureFlag", "FeatureFlagConfiguration"];

/** A Kubernetes resource that holds no flags, such as the Deployment that reads them. */
export function isOtherResource(kind: unknown): boolean {
  return typeof kind === "string" && !FLAG_KINDS.includes(kind) && !kind.endsWith("List");
}

function isDefinitions({ flags, ...file }: Record<string, unknown>): boolean {
  if (flags === undefined || Object.hasOwn(file, "dimmer")) return false;
  // Our own export lists its flags too.
  return (
    !Array.isArray(flags) ||
    flags.some((flag) => isRecord(flag) && (Object.hasOwn(flag, "state") || isRecord(flag.variants)))
  );
}

/** Whether this is flagd definitions, a Kubernetes resource, or several of those. */
export function isFlagdFile(data: unknown): boolean {
  const fits = (item: unknown): boolean =>
    isRecord(item) &&
    (isDefinitions(item) ||
      (typeof item.kind === "string" &&
        ("apiVersion" in item || "spec" in item || !isOtherResource(item.kind))));
  return Array.isArray(data) ? data.length > 0 && data.every(fits) : fits(data);
}

/** Finds each set of definitions. The resources that hold none go into `others`. */
function findSets({ data, at }: Located, others: string[]): Located[] {
  if (Array.isArray(data))
    return data.flatMap((item, index) => findSets({ data: item, at: [...at, index] }, others));
  if (!isRecord(data) || isDefinitions(data)) return [{ data, at }];
  if (isOtherResource(data.kind)) {
    const name =
      isRecord(data.metadata) && typeof data.metadata.name === "string" ? ` ${data.metadata.name}` : "";
    others.push(`${String(data.kind)}${name}`);
    return [];
  }
  // `kubectl get -o yaml` gives a List.
  if (Array.isArray(data.items)) return findSets({ data: data.items, at: [...at, "items"] }, others);
  if (isRecord(data.spec) && data.spec.flagSpec)
    return [{ data: data.spec.flagSpec, at: [...at, "spec", "flagSpec"] }];
  throw invalid([...at, "spec"], "A FeatureFlag resource holds its flags in spec.flagSpec.");
}

export function readFlagdFile(file: unknown): FlagdFile {
  const others: string[] = [];
  const sets = findSets({ data: file, at: [] }, others);
  if (sets.length === 0)
    throw new DimmerError(
      "invalid",
      `The file has no FeatureFlag resource${others.length > 0 ? `, only ${listSome(others)}` : ""}.`,
    );

  const flags = new Map<string, DefinedFlag>();
  for (const { data, at } of sets) {
    const { flags: given, $evaluators: evaluators } = parseInput(setSchema, data, at);
    const listed = Array.isArray(given);
    for (const [step, item] of Object.entries(given)) {
      const path = [...at, "flags", listed ? Number(step) : step];
      const name = listed ? parseInput(keyedSchema, item, path).key : step;
      const flag = { definition: parseInput(definitionSchema, item, path), evaluators };
      if (flags.has(name) && !sameJson(flags.get(name), flag))
        throw invalid(
          path,
          `The flag "${name}" is defined a second time, differently. Import one flag set or resource at a time.`,
        );
      flags.set(name, flag);
    }
  }
  const message = `Resources that are no FeatureFlag: ${listSome(others)}.`;
  return {
    flags,
    notes: others.length > 0 ? [{ effect: "skipped", flag: null, environment: null, message }] : [],
  };
}
