import type { Configuration } from "../../config/configuration";
import { isTruthy } from "../../flags/truthy";
import { sameJson, type Json } from "../../json";
import { LIMITS } from "../../limits";
import { assignKeys, finishDrafts, FlagDraft, type SettingDraft } from "../foreign/draft";
import { all, EVERYONE, Inexact, NOBODY, not, type Match } from "../foreign/match";
import { reportSharedBuckets } from "../foreign/shared-buckets";
import { info } from "../foreign/target";
import type { ImportNote, Reading } from "../types";
import { oneOf } from "./constraints";
import type { Dependency, Feature, UnleashFile } from "./file";
import { addFeatureRules } from "./rules";
import { SegmentTable } from "./segments";
import { chooseType, keyFor, offValue, variantName, variantsOf } from "./variants";

const GENERAL_NOTES = [
  "Percentage buckets differ from Unleash's: a rollout or a split keeps its shares, but reaches different people. Where Unleash drew at random for a context without an id, that context is now outside a rollout, and gets the largest share of a split.",
  "Conditions keep Unleash's field names. Pass userId, sessionId, remoteAddress, appName, environment and each of your properties as a top-level attribute, and leave out those that are empty. Dates are compared with the clock, never with currentTime.",
];

type Translated = Map<string, { feature: Feature; draft: FlagDraft }>;

function startDraft(feature: Feature, key: string, configuration: Configuration): FlagDraft {
  const type = chooseType(feature, configuration.flag.get(key));
  const { name, tags } = feature;
  const description = feature.description?.slice(0, LIMITS.descriptionLength).toWellFormed();
  const draft = new FlagDraft(
    { name, key, type, description, tags, archived: feature.archived ?? false },
    configuration,
  );
  // Dependants name these variants, whichever flag is translated first.
  if (type === "boolean") keyFor(draft);
  for (const variant of variantsOf(feature)) keyFor(draft, variant);
  draft.proposeSafe("off", offValue(type));
  return draft;
}

function dependencyMatch(
  dependency: Dependency,
  environment: string,
  setting: SettingDraft,
  translated: Translated,
): Match {
  const parent = translated.get(dependency.feature);
  if (!parent?.feature.settings.has(environment) || typeof parent.draft.build() === "string")
    throw new Inexact(`It depends on "${dependency.feature}", which this import does not bring.`);
  if (parent.feature.dependencies.length > 0)
    throw new Inexact(
      `It depends on "${dependency.feature}", which has a dependency of its own. Unleash never turns such a feature on.`,
    );
  const { key, variants, settings } = parent.draft;
  if (settings.get(environment)?.losses.size)
    setting.losses.add(`It depends on "${key}", which did not carry over exactly.`);

  const keysWhere = (fits: (value: Json) => boolean): Match =>
    oneOf(
      key,
      [...variants.values()].filter(({ value }) => fits(value)).map((variant) => variant.key),
      "flag_variant",
    );
  const off = keysWhere((value) => !isTruthy(value));
  if (dependency.enabled === false) return off;
  if (dependency.variants.length > 0)
    return keysWhere((value) => dependency.variants.some((name) => name === variantName(value)));
  if (setting.dependsOn !== null) return not(off);
  setting.dependsOn = key;
  return EVERYONE;
}

function translateFeature(
  feature: Feature,
  draft: FlagDraft,
  translated: Translated,
  segments: SegmentTable,
): void {
  for (const [environment, source] of feature.settings) {
    const setting = draft.addSetting(environment);
    setting.enabled = source.enabled;
    if (!sameJson(draft.variants.get(draft.safeKey)?.value, offValue(draft.type)))
      setting.losses.add(
        `It exists here with the safe value "${draft.safeKey}", which is not Unleash's "off".`,
      );
    const required = setting.attempt(() =>
      all(
        ...feature.dependencies.map((dependency) =>
          dependencyMatch(dependency, environment, setting, translated),
        ),
      ),
    );
    addFeatureRules({ draft, setting, segments, required: required ?? NOBODY }, source);
  }
}

function featureNotes(feature: Feature, { key, type }: FlagDraft): ImportNote[] {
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
  if ([...feature.settings.values()].some(({ strategies }) => strategies.some(({ disabled }) => disabled)))
    notes.push(info("Its disabled strategies are left out.", key));
  return notes;
}

export function importUnleash(file: UnleashFile, configuration: Configuration): Reading {
  const keyOf = assignKeys(file.features.map(({ name }) => name));
  const translated: Translated = new Map(
    file.features.map((feature) => [
      feature.name,
      { feature, draft: startDraft(feature, keyOf(feature.name), configuration) },
    ]),
  );
  const pairs = [...translated.values()];
  const drafts = pairs.map(({ draft }) => draft);
  const segments = new SegmentTable(file.segments, configuration);

  // Parents first, with all that they lose, since a dependant of an inexact flag is inexact too.
  for (const dependants of [false, true]) {
    for (const { feature, draft } of pairs)
      if (feature.dependencies.length > 0 === dependants)
        translateFeature(feature, draft, translated, segments);
    reportSharedBuckets(drafts);
  }

  const { entries, notes } = finishDrafts(drafts);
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
      ...pairs.flatMap(({ feature, draft }) => featureNotes(feature, draft)),
    ],
  };
}
