import { Attribute } from "../context/attribute";
import { asId, compileIdReader, type IdReader } from "../context/bucketing-id";
import type { EvaluationState } from "../context/evaluation-state";
import type { FlagdBucketing } from "../snapshot/bucketing";
import { sliceAt, toSlices, type Division, type Slice, type Weighted } from "./bucket";
import { murmur3OfCodeUnits } from "./murmur3";

// The same bucketing as `fractional` in @openfeature/flagd-core 4. Like our own, it must never change.

/** What `cat` makes of an attribute that is missing. */
const MISSING_TEXT = "null";
/** Up to this sum of weights, its product with a hash is exact in floating point. */
const LARGEST_EXACT_TOTAL = 2 ** 21;

const readTargetingKey = compileIdReader("targetingKey");
const readOwnId = compileIdReader(null);

function idReader(stickyBy: string | null, joined: boolean): IdReader {
  if (stickyBy === null) return (state) => readTargetingKey(state) ?? readOwnId(state);
  const attribute = new Attribute(stickyBy);
  // This also finds the id that a browser claims.
  const whenMissing = compileIdReader(stickyBy);
  return (state) => {
    const value = attribute.read(state);
    if (typeof value === "string") return value;
    if (value === undefined || value === null) return whenMissing(state);
    // By itself only text is a bucketing value, but `cat` turns anything into text.
    if (typeof value === "object" && !Array.isArray(value)) return asId(value);
    return joined ? String(value) : null;
  };
}

export class FlagdSplit<T> implements Division<T> {
  readonly idAttributes: readonly string[];
  readonly idOf: IdReader;
  readonly slices: Slice<T>[];
  readonly total: number;
  private readonly prefix: string;
  private readonly suffix: string;
  /** The source joined the attribute to other text, with `cat`. */
  private readonly joined: boolean;

  constructor(
    { prefix, suffix }: FlagdBucketing,
    private readonly seed: string,
    readonly stickyBy: string | null,
    weighted: readonly Weighted<T>[],
  ) {
    this.prefix = prefix ?? "";
    this.suffix = suffix ?? "";
    this.joined = stickyBy !== null && (prefix ?? suffix) !== undefined;
    this.idAttributes = [stickyBy ?? "targetingKey"];
    this.idOf = idReader(stickyBy, this.joined);
    this.slices = toSlices(weighted);
    this.total = this.slices.at(-1)?.end ?? 0;
  }

  private hash(id: string): number {
    return murmur3OfCodeUnits(this.seed + this.prefix + id + this.suffix);
  }

  of(id: string): number {
    return this.hash(id) / 2 ** 32;
  }

  choose(state: EvaluationState): T | null {
    const given = this.idOf(state);
    if (given === null) state.warn("no_id", this.idAttributes);
    const id = given ?? (this.joined ? MISSING_TEXT : null);
    if (id === null) return null;
    const { total } = this;
    const point =
      total > LARGEST_EXACT_TOTAL && Number.isInteger(total)
        ? Number((BigInt(this.hash(id)) * BigInt(total)) >> 32n)
        : this.of(id) * total;
    return sliceAt(this.slices, point);
  }
}
