import { compileIdReader, ID_ATTRIBUTES, type IdReader } from "../context/bucketing-id";
import type { EvaluationState } from "../context/evaluation-state";
import { Murmur3Prefix } from "./murmur3";

// Everything here decides who is in a rollout, so it can never change.

export function rolloutSalt(flagKey: string, ruleId: string, seed = ""): string {
  return `${flagKey}.${ruleId}.${seed}`;
}

export function variantSalt(flagKey: string, ruleId: string, seed = ""): string {
  return `${rolloutSalt(flagKey, ruleId, seed)}.variant`;
}

export function holdoutSalt(holdoutKey: string): string {
  return `holdout.${holdoutKey}`;
}

/** Spreads ids evenly over [0, 1). */
export interface Buckets {
  /** Null when the usual id attributes are tried. */
  readonly stickyBy: string | null;
  /** Where the id is looked for, in order. */
  readonly idAttributes: readonly string[];
  readonly idOf: IdReader;
  of(id: string): number;
}

/** A percentage of all contexts. */
export interface Portion extends Buckets {
  readonly percentage: number;
  includes(state: EvaluationState): boolean;
}

export interface Weighted<T> {
  choice: T;
  weight: number;
}

export interface Slice<T> {
  choice: T;
  /** The running total of the weights, up to and with this one. */
  end: number;
}

/** Divides contexts among choices, by weight. */
export interface Division<T> extends Buckets {
  readonly slices: readonly Slice<T>[];
  readonly total: number;
  /** Null passes the context on. */
  choose(state: EvaluationState): T | null;
}

export function toSlices<T>(weighted: readonly Weighted<T>[]): Slice<T>[] {
  let end = 0;
  return weighted
    .filter(({ weight }) => weight > 0)
    .map(({ choice, weight }) => ({ choice, end: (end += weight) }));
}

export function sliceAt<T>(slices: readonly Slice<T>[], point: number): T | null {
  for (const slice of slices) if (point < slice.end) return slice.choice;
  return slices.at(-1)?.choice ?? null;
}

/** Our own buckets, which are independent for each salt. */
class SaltedBuckets implements Buckets {
  readonly idOf: IdReader;
  private readonly salt: Murmur3Prefix;

  constructor(
    salt: string,
    readonly stickyBy: string | null = null,
  ) {
    this.idOf = compileIdReader(stickyBy);
    this.salt = Murmur3Prefix.of(`${salt}\x01`);
  }

  get idAttributes(): readonly string[] {
    return this.stickyBy ? [this.stickyBy] : ID_ATTRIBUTES;
  }

  of(id: string): number {
    return (this.salt.hashWith(id) >>> 0) / 2 ** 32;
  }
}

export class Share extends SaltedBuckets implements Portion {
  constructor(
    salt: string,
    stickyBy: string | null | undefined,
    readonly percentage: number,
  ) {
    super(salt, stickyBy);
  }

  includes(state: EvaluationState): boolean {
    // Everyone is inside 100%, so it needs no id.
    if (this.percentage >= 100) return true;
    const id = this.idOf(state);
    if (id === null) state.warn("no_id", this.stickyBy || ID_ATTRIBUTES);
    return id !== null && this.of(id) * 100 < this.percentage;
  }
}

export class Split<T> extends SaltedBuckets implements Division<T> {
  readonly slices: Slice<T>[];
  readonly total: number;

  constructor(salt: string, stickyBy: string | undefined, weighted: readonly Weighted<T>[]) {
    super(salt, stickyBy);
    this.slices = toSlices(weighted);
    this.total = this.slices.at(-1)?.end ?? 0;
  }

  /** Null for a context without an id. */
  choose(state: EvaluationState): T | null {
    const id = this.idOf(state);
    if (id === null) state.warn("no_id", this.stickyBy || ID_ATTRIBUTES);
    return id === null ? null : sliceAt(this.slices, this.of(id) * this.total);
  }
}
