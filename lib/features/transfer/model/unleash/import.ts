import { sameJson } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { assignKeys, finishDrafts, FlagBuilder } from "../foreign/builder";
import { all, NOBODY } from "../foreign/match";
import { info } from "../foreign/target";
import type { ImportNote, Reading } from "../types";
import { dependencyMatch, type Translated } from "./dependencies";
import type { UnleashFeature, UnleashFile } from "./file";
import { addFeatureRules } from "./rules";
import { SegmentTable } from "./segments";
import { chooseType, keyFor, offValue, variantsOf } from "./variants";

const GENERAL_NOTES = [
  "Rollouts and variants keep Unleash's buckets, as its Node SDK draws them, so everyone keeps their answer. SDKs before 0.2.0 serve the safe value for those rules. Where Unleash drew at random for a context without an id, that context is now outside a rollout, and gets the largest share of a split.",
  "Conditions keep Unleash's field names, at the top of a context or under properties, and targetingKey stands for a missing userId. Pass appName and environment yourself, and leave out fields that are empty. Dates are compared with the clock, never with currentTime.",
];

function startDraft(feature: UnleashFeature, key: string, configuration: Configuration): FlagBuilder {
  const type = chooseType(feature, configuration.flag.get(key));
  const { name, tags } = feature;
  const description = feature.description?.slice(0, LIMITS.descriptionLength).toWellFormed();
  const builder = new FlagBuilder(
    { name, key, type, description, tags, archived: feature.archived ?? false },
    configuration,
  );
  // Dependants name these variants, whichever flag is translated first.
  if (type === "boolean") keyFor(builder);
  for (const variant of variantsOf(feature)) keyFor(builder, variant);
  builder.proposeSafe("off", offValue(type));
  return builder;
}

function translateFeature(
  feature: UnleashFeature,
  builder: FlagBuilder,
  translated: Translated,
  segments: SegmentTable,
): void {
  for (const [environment, source] of feature.settings) {
    const setting = builder.addSetting(environment);
    setting.enabled = source.enabled ?? false;
    if (source.enabled == null)
      setting.remarks.add('It does not say "enabled", so it is off, as in Unleash.');
    if (!sameJson(builder.variants.get(builder.safeKey)?.value, offValue(builder.type)))
      setting.losses.add(
        `It exists here with the safe value "${builder.safeKey}", which is not Unleash's "off".`,
      );
    const required = setting.attempt(() =>
      all(
        ...feature.dependencies.map((dependency) =>
          dependencyMatch(dependency, environment, setting, translated),
        ),
      ),
    );
    addFeatureRules({ name: feature.name, builder, setting, segments, required: required ?? NOBODY }, source);
  }
}

function featureNotes(feature: UnleashFeature, { key, type }: FlagBuilder): ImportNote[] {
  const notes: ImportNote[] = [];
  if (type !== "boolean") {
    const value = type === "json" ? "{name, payload}, or {}" : "the variant's name, or empty text";
    notes.push(
      info(
        `It has variants, so it is a ${type} flag. Its value is ${value} when it is off; isEnabled works as before.`,
        key,
      ),
    );
  }
  if ([...feature.settings.values()].some(({ strategies }) => strategies?.some(({ disabled }) => disabled)))
    notes.push(info("Its disabled strategies are left out.", key));
  return notes;
}

export function importUnleash(file: UnleashFile, configuration: Configuration): Reading {
  const keyOf = assignKeys(file.features.map(({ name }) => name));
  const translated: Translated = new Map(
    file.features.map((feature) => [
      feature.name,
      { feature, builder: startDraft(feature, keyOf(feature.name), configuration) },
    ]),
  );
  const pairs = [...translated.values()];
  const builders = pairs.map(({ builder }) => builder);
  const segments = new SegmentTable(file.segments, configuration);

  // Parents first, with all that they lose, since a dependant of an inexact flag is inexact too.
  for (const dependants of [false, true]) {
    for (const { feature, builder } of pairs)
      if (feature.dependencies.length > 0 === dependants)
        translateFeature(feature, builder, translated, segments);
  }

  const { entries, notes } = finishDrafts(builders);
  return {
    environments: [],
    entries: [
      ...[...segments.created.values()].map((document) => ({ kind: "segment" as const, document })),
      ...entries,
    ],
    notes: [
      ...notes,
      ...file.notes,
      ...GENERAL_NOTES.map((message) => info(message)),
      ...segments.notes,
      ...pairs.flatMap(({ feature, builder }) => featureNotes(feature, builder)),
    ],
  };
}
