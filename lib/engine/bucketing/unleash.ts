import { Attribute } from "../context/attribute";
import { compileIdReader, idFrom, type IdReader } from "../context/bucketing-id";
import type { EvaluationState } from "../context/evaluation-state";
import { UnleashField, unleashPaths } from "../context/unleash-field";
import { sliceAt, toSlices, type Division, type Portion, type Slice, type Weighted } from "./bucket";
import { murmur3OfLowBytes } from "./murmur3";

// The same bucketing as Unleash's Node SDK. Like our own, it must never change.

export const DEFAULT_STICKINESS = "default";
/** What the weights of variants add up to in Unleash, unless a file was written by hand. */
export const VARIANT_BUCKETS = 1000;
const ROLLOUT_BUCKETS = 100;
const VARIANT_SEED = 86_028_157;

const DEFAULT_ROLLOUT_IDS = ["userId", "targetingKey", "sessionId"];
const DEFAULT_VARIANT_IDS = [...DEFAULT_ROLLOUT_IDS, "remoteAddress"];

/** Where Unleash would pick at random because the context has no id, our own bucketing id is used. */
const readOwnId = compileIdReader(null);

function firstId(paths: readonly string[], counts: (value: unknown) => boolean, last: IdReader): IdReader {
  const attributes = paths.map((path) => new Attribute(path));
  return (state) => {
    for (const attribute of attributes) {
      const value = attribute.read(state);
      const id = counts(value) ? idFrom(value, attribute.path, state) : null;
      if (id !== null) return id;
    }
    return last(state);
  };
}

const readRolloutId = firstId(DEFAULT_ROLLOUT_IDS, Boolean, readOwnId);
/** For variants, Unleash passes over an id that is a number. */
const readVariantId = firstId(DEFAULT_VARIANT_IDS, (value) => typeof value !== "number", readRolloutId);

function fieldReader(name: string): IdReader {
  const field = new UnleashField(name);
  // This also finds the id that a browser claims.
  const whenMissing = name === "userId" ? compileIdReader("targetingKey") : () => null;
  return (state) => {
    const value = field.read(state);
    if (value === undefined) return whenMissing(state);
    return typeof value === "boolean" || Array.isArray(value)
      ? String(value) || null
      : idFrom(value, name, state);
  };
}

export class UnleashShare implements Portion {
  readonly stickyBy: string | null;
  readonly idAttributes: readonly string[];
  readonly idOf: IdReader;
  readonly percentage: number;

  constructor(
    private readonly group: string,
    stickiness: string,
    percentage: number,
  ) {
    this.stickyBy = stickiness === DEFAULT_STICKINESS ? null : stickiness;
    this.idAttributes = this.stickyBy === null ? DEFAULT_ROLLOUT_IDS : unleashPaths(stickiness);
    this.idOf = this.stickyBy === null ? readRolloutId : fieldReader(stickiness);
    // With 100 buckets, a fraction of a percent adds nobody.
    this.percentage = Math.floor(percentage);
  }

  private bucket(id: string): number {
    return murmur3OfLowBytes(`${this.group}:${id}`, 0) % ROLLOUT_BUCKETS;
  }

  of(id: string): number {
    return this.bucket(id) / ROLLOUT_BUCKETS;
  }

  includes(state: EvaluationState): boolean {
    // A rollout that names its id leaves out those who lack it, even at 100%.
    if (this.percentage >= 100 && this.stickyBy === null) return true;
    const id = this.idOf(state);
    if (id === null) state.warn("no_id", this.idAttributes);
    return id !== null && this.bucket(id) < this.percentage;
  }
}

export class UnleashSplit<T> implements Division<T> {
  readonly stickyBy: string | null;
  readonly idAttributes: readonly string[];
  readonly idOf: IdReader;
  readonly slices: Slice<T>[];
  private readonly heaviest: T | null;

  constructor(
    private readonly group: string,
    stickiness: string,
    weighted: readonly Weighted<T>[],
    readonly total = VARIANT_BUCKETS,
  ) {
    this.stickyBy = stickiness === DEFAULT_STICKINESS ? null : stickiness;
    this.idAttributes = this.stickyBy === null ? DEFAULT_VARIANT_IDS : unleashPaths(stickiness);
    this.idOf = this.stickyBy === null ? readVariantId : fieldReader(stickiness);
    // Our weights are relative, and are laid over a fixed number of buckets so that editing them moves few people.
    const slices = toSlices(weighted);
    const sum = slices.at(-1)?.end ?? 1;
    this.slices = slices.map(({ choice, end }) => ({ choice, end: Math.round((end / sum) * total) }));
    const most = Math.max(...weighted.map(({ weight }) => weight));
    this.heaviest = weighted.find(({ weight }) => weight === most)?.choice ?? null;
  }

  private bucket(id: string): number {
    return murmur3OfLowBytes(`${this.group}:${id}`, VARIANT_SEED) % this.total;
  }

  of(id: string): number {
    return this.bucket(id) / this.total;
  }

  /**
   * For a context without an id, Unleash is still on and picks a random variant. We pick the variant with the most
   * weight.
   */
  choose(state: EvaluationState): T | null {
    const id = this.idOf(state);
    if (id === null) state.warn("no_id", this.idAttributes);
    return id === null ? this.heaviest : sliceAt(this.slices, this.bucket(id));
  }
}
