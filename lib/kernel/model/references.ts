import type { Path } from "@/lib/base/errors";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { Flag } from "@/lib/features/flags/model/flag";
import type { Logger, LogGroup } from "@/lib/features/levels/model/schema";
import { KINDS, type Configuration, type Documents, type Kind } from "./configuration";

/** One document naming another. */
export interface Reference {
  kind: Kind;
  key: string;
  /** Set when it names one variant of a flag. */
  variant?: string;
  /** Where it stands in the document that makes it. */
  path: Path;
  environment?: string;
}

/** A document that names another, and where. */
export interface Usage {
  kind: Kind;
  key: string;
  environment: string | null;
}

function* inConditions(
  conditions: readonly Condition[],
  at: Path,
  environment?: string,
): Generator<Reference> {
  for (const [index, { operator, attribute, value }] of conditions.entries()) {
    const path = [...at, "conditions", index, "value"];
    if (operator === "in_cohort" || operator === "not_in_cohort") {
      for (const key of [value].flat()) yield { kind: "segment", key: String(key), path, environment };
    } else if (operator === "flag_variant") {
      for (const variant of [value].flat())
        yield { kind: "flag", key: attribute, variant: String(variant), path, environment };
    }
  }
}

function* inFlag(flag: Flag): Generator<Reference> {
  const own = { kind: "flag", key: flag.key } as const;
  yield { ...own, variant: flag.defaultVariantKey, path: ["defaultVariantKey"] };
  for (const [environment, { defaultVariantKey, dependsOn, holdoutId, rules }] of Object.entries(
    flag.environments,
  )) {
    const at = (...path: Path): Pick<Reference, "path" | "environment"> => ({
      path: ["environments", environment, ...path],
      environment,
    });
    yield { kind: "environment", key: environment, ...at() };
    if (defaultVariantKey) yield { ...own, variant: defaultVariantKey, ...at("defaultVariantKey") };
    if (dependsOn) yield { kind: "flag", key: dependsOn, ...at("dependsOn") };
    if (holdoutId) yield { kind: "holdout", key: holdoutId, ...at("holdoutId") };
    for (const [index, rule] of rules.entries()) {
      if (rule.variantKey) yield { ...own, variant: rule.variantKey, ...at("rules", index, "variantKey") };
      for (const [position, { variantKey }] of (rule.variantWeights ?? []).entries()) {
        yield {
          ...own,
          variant: variantKey,
          ...at("rules", index, "variantWeights", position, "variantKey"),
        };
      }
      yield* inConditions(rule.conditions, at("rules", index).path, environment);
    }
  }
}

function* inLevels(
  { environments }: Logger | LogGroup,
  field: string,
  group: string | null,
): Generator<Reference> {
  if (group) yield { kind: "group", key: group, path: [field] };
  for (const [environment, { rules }] of Object.entries(environments)) {
    const path = ["environments", environment];
    yield { kind: "environment", key: environment, path, environment };
    for (const [index, rule] of rules.entries())
      yield* inConditions(rule.conditions, [...path, "rules", index], environment);
  }
}

const FINDERS: { [K in Kind]: (document: Documents[K]) => Iterable<Reference> } = {
  environment: () => [],
  holdout: () => [],
  flag: inFlag,
  segment: (segment) => inConditions(segment.conditions, []),
  logger: (logger) => inLevels(logger, "group", logger.group),
  group: (group) => inLevels(group, "parent", group.parent),
  *boost({ environment, group, conditions }) {
    yield { kind: "environment", key: environment, path: ["environment"], environment };
    if (group) yield { kind: "group", key: group, path: ["group"], environment };
    yield* inConditions(conditions, [], environment);
  },
};

/** Everything that a document names, a flag's own variants included. */
export function referencesOf<K extends Kind>(kind: K, document: Documents[K]): Iterable<Reference> {
  return FINDERS[kind](document);
}

/** Whether a reference is a flag serving one of its own variants, as opposed to testing or needing a flag. */
export function servesOwnVariant(reference: Reference): boolean {
  return reference.variant !== undefined && !reference.path.includes("conditions");
}

export type UsageFinder = (kind: Kind, key: string, variant?: string) => Usage[];

/** Reads a whole configuration once, and then answers what names a document, or one variant of a flag. */
export function indexUsages(configuration: Configuration): UsageFinder {
  const steps = indexingSteps(configuration);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** `indexUsages`, a document at a time. */
export function* indexingSteps(configuration: Configuration): Generator<void, UsageFinder> {
  const index = new Map<string, (Usage & { variant?: string })[]>();
  for (const kind of KINDS) {
    for (const document of configuration[kind].values()) {
      for (const reference of referencesOf(kind, document)) {
        if (servesOwnVariant(reference)) continue;
        const target = `${reference.kind} ${reference.key}`;
        const usages = index.get(target) ?? [];
        usages.push({
          kind,
          key: document.key,
          environment: reference.environment ?? null,
          variant: reference.variant,
        });
        index.set(target, usages);
      }
      yield;
    }
  }
  return (kind, key, variant) => {
    const usages = (index.get(`${kind} ${key}`) ?? []).filter(
      (usage) => variant === undefined || usage.variant === variant,
    );
    return [...new Map(usages.map(({ variant: _, ...usage }) => [JSON.stringify(usage), usage])).values()];
  };
}

const USAGES_NAMED = 5;

/** `flag "a" in production, segment "b"` */
export function describeUsages(usages: readonly Usage[]): string {
  const named = usages
    .slice(0, USAGES_NAMED)
    .map(
      ({ kind, key, environment }) =>
        (kind === "boost" ? "a boost" : `${kind} "${key}"`) + (environment ? ` in ${environment}` : ""),
    );
  return named.join(", ") + (usages.length > USAGES_NAMED ? ` and ${usages.length - USAGES_NAMED} more` : "");
}
