import { formatPath, type Path } from "@/lib/base/errors";
import { sameJson, type Json } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import type { Rule, Variant } from "@/lib/engine/snapshot/rule-schema";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import {
  flagEnvironment,
  flagKeySchema,
  flagSchema,
  prioritise,
  UNSET_FLAG_ENVIRONMENT,
  type Flag,
  type FlagEnvironment,
  type Weights,
} from "@/lib/features/flags/model";
import type { Configuration } from "@/lib/kernel/model/configuration";
import type { Entry, ImportNote } from "../types";
import { firstKey, toKey } from "./keys";
import { Inexact, toRuleFields, type Alternatives } from "./match";

export type Serving = Pick<
  Rule,
  "description" | "rolloutPercentage" | "stickyBy" | "bucketing" | "variantKey" | "variantWeights"
>;

/** One weight for each variant, in the order of their first mention. */
export function mergeWeights(weights: Weights): Weights {
  const sums = new Map<string, number>();
  for (const { variantKey, weight } of weights) sums.set(variantKey, (sums.get(variantKey) ?? 0) + weight);
  return [...sums].map(([variantKey, weight]) => ({ variantKey, weight }));
}

/** One environment of a flag that is being translated. */
export class SettingBuilder {
  enabled = false;
  defaultVariantKey: string | null = null;
  dependsOn: string | null = null;
  /** What did not carry over. Any entry leaves the flag disabled. */
  readonly losses = new Set<string>();
  /** What is good to know, and loses nothing. */
  readonly remarks = new Set<string>();
  readonly rules: Rule[] = [];
  private readonly ids = new Set<string>();

  constructor(private readonly stored: FlagEnvironment) {}

  private freeId(id: string): string {
    return firstKey(toKey(id), (candidate) => !this.ids.has(candidate));
  }

  private storedRule(id: string): Rule | undefined {
    return this.stored.rules.find((rule) => rule.id === id);
  }

  /** Whether the rule with this id is stored with our own buckets. It then keeps them, or its people would move. */
  keepsOwnBuckets(id: string): boolean {
    const rule = this.storedRule(this.freeId(id));
    if (!rule || rule.bucketing || (rule.rolloutPercentage === undefined && !rule.variantWeights))
      return false;
    const kept = `The rule "${rule.id}" is stored with Dimmer's own buckets and keeps them`;
    const remedy = "To take the file's buckets, remove the environment's rules and import again.";
    if (this.enabled && !this.stored.enabled)
      this.losses.add(
        `${kept}, so turning the flag on would reach other people than in the source. ${remedy}`,
      );
    else this.remarks.add(`${kept}, so nobody moves. ${remedy}`);
    return true;
  }

  /** Ids come from the file, so that a repeated import moves nobody. */
  addRules(id: string, match: Alternatives, serving: Serving): void {
    if (match.length > 1 && serving.bucketing)
      this.remarks.add(`"${toKey(id)}" takes ${match.length} rules. Change their percentages together.`);
    for (const tests of match) {
      if (this.rules.length === LIMITS.rulesPerEnvironment)
        throw new Inexact(`It would take more than ${LIMITS.rulesPerEnvironment} rules.`);
      const free = this.freeId(id);
      this.ids.add(free);
      const { rolloutSeed } = this.storedRule(free) ?? {};
      this.rules.push({ id: free, priority: 0, ...toRuleFields(tests), ...serving, rolloutSeed });
    }
  }

  /** Runs one step of the translation. If it is inexact, what it would have added is left out and listed. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Inexact)) throw error;
      this.losses.add(error.message);
      return undefined;
    }
  }

  finish(safeKey: string): FlagEnvironment {
    return {
      ...UNSET_FLAG_ENVIRONMENT,
      enabled: this.enabled && this.losses.size === 0,
      defaultVariantKey: this.defaultVariantKey === safeKey ? null : this.defaultVariantKey,
      dependsOn: this.dependsOn,
      rules: prioritise(this.rules),
    };
  }
}

/** Gives each of another tool's flags a key: its own name wherever that is allowed. */
export function assignKeys(names: readonly string[]): (name: string) => string {
  const allowed = (key: string): boolean => flagKeySchema.safeParse(key).success;
  const taken = new Set(names);
  const renamed = new Map<string, string>();
  for (const name of names.filter((name) => !allowed(name))) {
    const key = firstKey(toKey(name), (candidate) => allowed(candidate) && !taken.has(candidate));
    taken.add(key);
    renamed.set(name, key);
  }
  return (name) => renamed.get(name) ?? name;
}

interface Origin extends Partial<Pick<Flag, "description" | "tags" | "archived">> {
  /** The other tool's name for the flag. */
  name: string;
  key: string;
  type: FlagType;
}

/**
 * Builds one of our flags from another tool's. A flag that exists keeps its details, its variants and its other
 * environments, so importing one environment changes nothing that another serves.
 */
export class FlagBuilder {
  readonly key: string;
  readonly type: FlagType;
  readonly existing: Flag | undefined;
  readonly variants: Map<string, Variant>;
  readonly settings = new Map<string, SettingBuilder>();
  safeKey = "";

  constructor(
    private readonly origin: Origin,
    configuration: Configuration,
  ) {
    this.key = origin.key;
    this.type = origin.type;
    this.existing = configuration.flag.get(origin.key);
    this.variants = new Map(this.existing?.variants.map((variant) => [variant.key, variant]));
  }

  /** The key of the variant with this name and value, which is added if the flag lacks it. */
  variantKey(name: string, value: Json): string {
    const twin =
      this.type === "boolean" && this.existing && !sameJson(this.variants.get(name)?.value, value)
        ? this.existing.variants.find((variant) => variant.value === value)
        : undefined;
    if (twin) return twin.key;
    const key = firstKey(toKey(name), (candidate) => {
      const variant = this.variants.get(candidate);
      return !variant || sameJson(variant.value, value);
    });
    if (!this.variants.has(key)) this.variants.set(key, { key, value });
    return key;
  }

  /** Chooses the safe value, unless the flag has one already. */
  proposeSafe(name: string, value: Json): void {
    this.safeKey = this.existing?.defaultVariantKey ?? this.variantKey(name, value);
  }

  addSetting(environment: string): SettingBuilder {
    const setting = new SettingBuilder(flagEnvironment(this.existing ?? { environments: {} }, environment));
    const { name, key } = this.origin;
    if (name !== key)
      setting.losses.add(`"${name}" cannot be a key here. Change the code that reads it to "${key}".`);
    if (this.existing?.archived && !this.origin.archived) setting.losses.add("It is archived here.");
    this.settings.set(environment, setting);
    return setting;
  }

  /** The flag, or the reason why there can be none. */
  build(): Flag | string {
    if (this.existing && this.existing.type !== this.type)
      return `A flag with this key exists, of type ${this.existing.type} where the file needs ${this.type}.`;
    const environments = { ...this.existing?.environments };
    for (const [environment, setting] of this.settings) {
      const { killSwitch } = flagEnvironment({ environments }, environment);
      environments[environment] = { ...setting.finish(this.safeKey), killSwitch };
    }
    const result = flagSchema.safeParse({
      ...(this.existing ?? this.origin),
      variants: [...this.variants.values()],
      defaultVariantKey: this.safeKey,
      environments,
    });
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    return `It is not valid here, at ${formatPath((issue?.path ?? []) as Path)}: ${issue?.message}`;
  }
}

export function finishDrafts(builders: Iterable<FlagBuilder>): { entries: Entry[]; notes: ImportNote[] } {
  const entries: Entry[] = [];
  const notes: ImportNote[] = [];
  for (const builder of builders) {
    const document = builder.build();
    if (typeof document === "string") {
      notes.push({ effect: "skipped", flag: builder.key, environment: null, message: document });
      continue;
    }
    entries.push({ kind: "flag", document });
    for (const [environment, { losses, remarks }] of builder.settings) {
      for (const message of losses)
        notes.push({ effect: "disabled", flag: builder.key, environment, message });
      for (const message of remarks) notes.push({ effect: "info", flag: builder.key, environment, message });
    }
  }
  return { entries, notes };
}
