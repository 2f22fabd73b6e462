import type { Json } from "@/lib/base/json";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { Level } from "@/lib/engine/level";
import type { LevelRule, Rule, Variant } from "@/lib/engine/snapshot/rule-schema";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import type { FlagEnvironment } from "@/lib/features/flags/model";

/** What the server adds to a configuration document. */
export interface Stored {
  readonly id: string;
  /** `save` sends it back, so that it cannot overwrite a change that it has not seen. */
  readonly version?: number | null;
  readonly created_at: string;
  readonly updated_at: string;
}

/** The fields that `create` takes: those in `Needed`, and any of the others. */
export type Draft<Item, Needed extends keyof Item> = Pick<Item, Needed> & Partial<Omit<Item, keyof Stored>>;

/** The segment operators need no attribute. */
export type ConditionInput = Omit<Condition, "attribute"> & { attribute?: string };

export interface Environment extends Stored {
  readonly key: string;
  name: string;
  color: string;
  position: number;
  /** A change that affects a protected environment waits for approval. */
  protected: boolean;
}

export interface FeatureFlag extends Stored {
  readonly key: string;
  readonly flag_type: FlagType;
  name: string;
  description: string;
  tags: string[];
  owner: string;
  client_visible: boolean;
  archived: boolean;
  variants: Variant[];
  /** For a numeric flag: OFREP writes its whole values as floats, such as `0.0`. */
  float_values?: boolean | null;
  /** The safe value. */
  default_variant_key: string;
  /** Every environment, by key. `killSwitch` is read-only: `kill` and `release` change it. */
  environments: Record<string, FlagEnvironment>;
}

export type RuleInput = Partial<Omit<Rule, "conditions" | "bucketing">> & {
  conditions?: ConditionInput[];
  /** Left out, a stored rule keeps the buckets that it was imported with. Null changes to Dimmer's own. */
  bucketing?: Rule["bucketing"] | null;
};
export type FlagEnvironmentInput = Partial<Omit<FlagEnvironment, "rules" | "killSwitch">> & {
  rules?: RuleInput[];
};
export type FeatureFlagInput = Draft<Omit<FeatureFlag, "environments">, "key" | "flag_type"> & {
  environments?: Record<string, FlagEnvironmentInput>;
};

export interface Segment extends Stored {
  readonly key: string;
  name: string;
  description: string;
  conditions: ConditionInput[];
  logic: Json;
}

export interface Holdout extends Stored {
  readonly key: string;
  name: string;
  description: string;
  percentage: number;
  sticky_by: string | null;
}

/** What loggers and groups share. The id is the logger's name or the group's key. */
export interface Levels extends Pick<Stored, "id" | "version"> {
  readonly key: string;
  name: string;
  /** The base level, for every environment. */
  level: Level | null;
  environments: Record<string, { level?: Level | null; rules?: LevelRule[] }>;
}

export interface Logger extends Levels {
  group: string | null;
  /** False for a logger that services have reported and on which nothing is set. */
  readonly managed: boolean;
  /** The services that have reported it, with the level that their code gave it. */
  readonly sources: { service: string; environment: string; level: Level | null; last_seen: string }[];
  /** The levels that services report, by environment. */
  readonly effective_levels: Record<string, Level[]>;
  readonly created_at: string | null;
  readonly updated_at: string | null;
}

export type LoggerInput = Draft<Omit<Logger, "managed" | "sources" | "effective_levels">, "key">;

export interface LogGroup extends Levels, Stored {
  parent_id: string | null;
}

export interface Boost extends Stored {
  logger: string | null;
  group: string | null;
  environment: string;
  level: Level;
  expires_at: string;
  service: string | null;
  /** Only in this running instance: its id, the first 8 or more characters of that, or its host's name. */
  instance?: string | null;
  conditions: ConditionInput[];
  /** Loggers to leave alone, with their descendants. */
  except: string[];
  reason: string;
  readonly started_by: string;
}

/** It ends at `expires_at`, or after `duration_seconds` by the server's clock. */
export type BoostInput = Draft<Omit<Boost, "started_by">, "environment" | "level"> & {
  duration_seconds?: number;
};
