import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Json } from "@/lib/base/json";
import type { Evaluation, Reason } from "@/lib/engine/evaluation";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import type { ContextLike } from "../common/context-like";
import type { UpdateSource } from "../store/store";
import type { FlagKey } from "./keys";

export interface FlagChange {
  key: string;
  source: UpdateSource;
}

/** An evaluation whose value has the type asked for. */
export interface FlagDetails<T> {
  readonly value: T;
  readonly variantKey: string | null;
  readonly reason: Reason;
  readonly ruleId: string | null;
  /** Present when `value` is the default because the flag's own has another type or fails the schema. */
  readonly mismatch?: true;
}

/** One flag, with its type and its default declared once. Making a handle never creates a flag. */
export interface FlagHandle<T> {
  readonly key: string;
  readonly defaultValue: T;
  get(context?: ContextLike): T;
  evaluate(context?: ContextLike): FlagDetails<T>;
  onChange(listener: (change: FlagChange) => unknown): () => void;
}

/** Gives the default when the flag is missing or has another type. Without a default, `onNoDefault` applies. */
export interface Getter<Type extends FlagType, T> {
  (key: FlagKey<Type>, defaultValue: T, context?: ContextLike): T;
  (key: FlagKey<Type>, defaultValue?: T, context?: ContextLike): T | undefined;
}

type HandleMaker<Type extends FlagType, T> = (key: FlagKey<Type>, defaultValue: T) => FlagHandle<T>;
type StringType = "string" | "multivariate";
type Schema<T> = StandardSchemaV1<unknown, T>;

/** Reads flags: synchronously, in this process. Lists and objects come frozen. */
export interface Flags {
  /** Whether the flag's value is truthy: `false`, `0`, `""`, `null`, `[]`, `{}` and a missing flag are not. */
  isEnabled(key: FlagKey, context?: ContextLike): boolean;
  /** The value and why. A missing flag has the reason `missing`, and `defaultValue` or null as its value. */
  evaluate(key: FlagKey, context?: ContextLike, defaultValue?: Json): Evaluation;
  /** The value, whatever its type. Without a default, `onNoDefault` applies. */
  getFeatureFlag(key: FlagKey, context?: ContextLike, defaultValue?: Json): Json | undefined;
  /** The values of several flags, for one context. `onNoDefault` applies to each that is missing. */
  getFeatureFlags<K extends FlagKey>(keys: readonly K[], context?: ContextLike): Record<K, Json | undefined>;
  /** The value of every flag. This is neither an exposure nor counted as use of a flag. */
  getAll(context?: ContextLike): Record<string, Json>;
  /** The evaluation of every flag. This is neither an exposure nor counted as use of a flag. */
  evaluateAll(context?: ContextLike): Record<string, Evaluation>;

  getBoolean: Getter<"boolean", boolean>;
  getString: Getter<StringType, string>;
  /** A number with a fraction is a mismatch, and is not rounded. */
  getInt: Getter<"numeric", number>;
  getFloat: Getter<"numeric", number>;
  getStringList: Getter<"string_list", readonly string[]>;
  /** In milliseconds. */
  getDuration: Getter<"duration", number>;
  /** With a Standard Schema (zod, Valibot, ArkType), a value that fails it is a mismatch. */
  getJson<T = Json>(key: FlagKey<"json">, defaultValue: T, context?: ContextLike, schema?: Schema<T>): T;
  getJson<T = Json>(
    key: FlagKey<"json">,
    defaultValue?: T,
    context?: ContextLike,
    schema?: Schema<T>,
  ): T | undefined;

  booleanFlag: HandleMaker<"boolean", boolean>;
  stringFlag: HandleMaker<StringType, string>;
  numberFlag: HandleMaker<"numeric", number>;
  intFlag: HandleMaker<"numeric", number>;
  stringListFlag: HandleMaker<"string_list", readonly string[]>;
  /** In milliseconds. */
  durationFlag: HandleMaker<"duration", number>;
  jsonFlag<T = Json>(key: FlagKey<"json">, defaultValue: T, schema?: Schema<T>): FlagHandle<T>;

  /**
   * Called for each flag that has changed, itself or through a segment, a holdout or a flag that it depends on.
   * Returns the way to unsubscribe.
   */
  onChange(listener: (change: FlagChange) => unknown): () => void;
  onChange(key: FlagKey, listener: (change: FlagChange) => unknown): () => void;
}
