import { z } from "zod";
import { invalid } from "@/lib/base/errors";
import { orDefault, reportDuplicates } from "@/lib/base/schema/common";
import { parseInput } from "@/lib/base/schema/parse";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { mapEnvironments } from "../foreign/environments";
import { targetEnvironment } from "../foreign/target";
import { listOf } from "../syntax/list";
import type { ImportNote, ImportOptions } from "../types";

const text = z.union([z.string(), z.number(), z.boolean()], { error: "Expected text." }).transform(String);

const constraintSchema = z.object({
  contextName: z.string(),
  operator: z.string(),
  values: listOf(text),
  value: text.nullish(),
  inverted: z.boolean().nullish(),
  caseInsensitive: z.boolean().nullish(),
});

const variantSchema = z.object({
  name: z.string(),
  weight: z.number().min(0),
  stickiness: z.string().nullish(),
  payload: z.object({ type: z.string(), value: text }).nullish(),
  overrides: listOf(z.object({ contextName: z.string(), values: listOf(text) })),
});

const strategySchema = z.object({
  id: text.nullish(),
  name: z.string().nullish(),
  strategyName: z.string().nullish(),
  title: z.string().nullish(),
  disabled: z.boolean().nullish(),
  sortOrder: z.number().nullish(),
  parameters: orDefault(z.record(z.string(), z.unknown()), () => ({})),
  constraints: listOf(constraintSchema),
  segments: listOf(text),
  variants: listOf(variantSchema),
});

const dependencySchema = z.object({
  feature: z.string(),
  enabled: z.boolean().nullish(),
  variants: listOf(z.string()),
});
const segmentSchema = z.object({
  id: text,
  name: z.string().nullish(),
  constraints: z.array(constraintSchema).nullish(),
});
const featureSchema = z.object({
  name: z.string().min(1),
  description: z.string().nullish(),
  archived: z.boolean().nullish(),
  variants: listOf(variantSchema),
});

const clientFileSchema = z.object({
  features: z.array(
    featureSchema
      .extend({
        enabled: z.boolean().nullish(),
        strategies: z.array(strategySchema).nullish(),
        dependencies: listOf(dependencySchema),
        environments: z.unknown().optional(),
      })
      .refine(({ strategies, environments }) => strategies || !environments, {
        error:
          "This list from Unleash's admin API lacks the strategies. Import an export, or the answer of /api/client/features.",
      }),
  ),
  segments: listOf(segmentSchema),
});

const exportSchema = z.object({
  features: z.array(featureSchema),
  featureStrategies: z.array(
    strategySchema.extend({ featureName: z.string(), environment: z.string().nullish() }),
  ),
  featureEnvironments: listOf(
    z.object({
      featureName: z.string(),
      environment: z.string(),
      enabled: z.boolean().nullish(),
      variants: z.array(variantSchema).nullish(),
    }),
  ),
  featureStrategySegments: listOf(z.object({ featureStrategyId: text, segmentId: text })),
  featureTags: listOf(z.object({ featureName: z.string(), tagValue: z.string() })),
  dependencies: listOf(z.object({ feature: z.string(), dependencies: z.array(dependencySchema) })),
  segments: listOf(segmentSchema),
});

export type Constraint = z.output<typeof constraintSchema>;
export type UnleashVariant = z.output<typeof variantSchema>;
export type Strategy = z.output<typeof strategySchema>;
export type Dependency = z.output<typeof dependencySchema>;
export type UnleashSegment = z.output<typeof segmentSchema>;

export interface FeatureSetting {
  enabled?: boolean | null;
  strategies?: Strategy[] | null;
  variants: UnleashVariant[];
}

export interface UnleashFeature extends Omit<z.output<typeof featureSchema>, "variants"> {
  tags: string[];
  dependencies: Dependency[];
  /** By the environment here that each goes to. */
  settings: Map<string, FeatureSetting>;
}

/** What both of Unleash's formats hold. */
export interface UnleashFile {
  features: UnleashFeature[];
  segments: UnleashSegment[];
  notes: ImportNote[];
}

function refuseRepeats(features: readonly { name: string }[]): void {
  reportDuplicates(
    features.map(({ name }) => name),
    (index, name) => {
      throw invalid(["features", index, "name"], `Two features are named "${name}".`);
    },
  );
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): (key: string) => T[] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return (key) => groups.get(key) ?? [];
}

/** The answer of `GET /api/client/features`, which holds one environment and does not name it. */
export function readClientFile(
  data: unknown,
  configuration: Configuration,
  options: ImportOptions,
): UnleashFile {
  const { features, segments } = parseInput(clientFileSchema, data);
  refuseRepeats(features);
  const notes: ImportNote[] = [];
  const environment = targetEnvironment(configuration, options, notes);
  return {
    features: features.map((feature) => ({
      ...feature,
      tags: [],
      settings: new Map([[environment, feature]]),
    })),
    segments,
    notes,
  };
}

/** An export of features from one environment, or the older export of a whole instance. */
export function readExport(data: unknown, configuration: Configuration, options: ImportOptions): UnleashFile {
  const file = parseInput(exportSchema, data);
  refuseRepeats(file.features);
  const notes: ImportNote[] = [];
  const names = [...new Set(file.featureEnvironments.map(({ environment }) => environment))];
  if (names.length === 0 && file.featureStrategies.length > 0)
    throw invalid(
      ["featureEnvironments"],
      "The export lacks featureEnvironments, which say what is enabled where.",
    );
  const targets = mapEnvironments(names, configuration, options, notes);

  const environmentsOf = groupBy(file.featureEnvironments, (row) => row.featureName);
  const strategiesOf = groupBy(file.featureStrategies, (row) => row.featureName);
  const segmentsOf = groupBy(file.featureStrategySegments, (row) => row.featureStrategyId);
  const tagsOf = groupBy(file.featureTags, (row) => row.featureName);
  const dependenciesOf = groupBy(file.dependencies, (row) => row.feature);

  const features = file.features.map((feature): UnleashFeature => {
    const settings = new Map<string, FeatureSetting>();
    for (const { environment, enabled, variants } of environmentsOf(feature.name)) {
      const target = targets.get(environment);
      if (target === undefined) continue;
      const strategies = strategiesOf(feature.name)
        .filter((strategy) => (strategy.environment ?? environment) === environment)
        .sort((a, b) => (a.sortOrder ?? 0) - (b.sortOrder ?? 0))
        .map((strategy) => {
          const linked = segmentsOf(strategy.id ?? "").map((row) => row.segmentId);
          return { ...strategy, segments: [...new Set([...strategy.segments, ...linked])] };
        });
      settings.set(target, { enabled, strategies, variants: variants ?? feature.variants });
    }
    return {
      ...feature,
      tags: [...new Set(tagsOf(feature.name).map((row) => row.tagValue))],
      dependencies: dependenciesOf(feature.name).flatMap((row) => row.dependencies),
      settings,
    };
  });
  return { features, segments: file.segments, notes };
}
