import { compileIdReader, type IdReader } from "../context/bucketing-id";
import type { Scope } from "../context/scope";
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

/** Spreads ids evenly over [0, 1), independently for each salt. */
export class Buckets {
  readonly idOf: IdReader;
  private readonly salt: Murmur3Prefix;

  constructor(
    salt: string,
    readonly stickyBy: string | null = null,
  ) {
    this.idOf = compileIdReader(stickyBy);
    this.salt = Murmur3Prefix.of(`${salt}\x01`);
  }

  of(id: string): number {
    return (this.salt.hashWith(id) >>> 0) / 2 ** 32;
  }
}

/** A percentage of all contexts. */
export class Share extends Buckets {
  constructor(
    salt: string,
    stickyBy: string | null | undefined,
    readonly percentage: number,
  ) {
    super(salt, stickyBy);
  }

  includes(scope: Scope): boolean {
    // Everyone is inside 100%, so it needs no id.
    if (this.percentage >= 100) return true;
    const id = this.idOf(scope);
    return id !== null && this.of(id) * 100 < this.percentage;
  }
}

export interface Slice<T> {
  choice: T;
  /** The running total of the weights, up to and with this one. */
  end: number;
}

/** Divides contexts among choices, by weight. */
export class Split<T> extends Buckets {
  readonly slices: Slice<T>[] = [];
  readonly total: number = 0;

  constructor(salt: string, stickyBy: string | undefined, weighted: { choice: T; weight: number }[]) {
    super(salt, stickyBy);
    for (const { choice, weight } of weighted) {
      if (weight > 0) this.slices.push({ choice, end: (this.total += weight) });
    }
  }

  /** Null for a context without an id. */
  choose(scope: Scope): T | null {
    const id = this.idOf(scope);
    if (id === null) return null;
    const point = this.of(id) * this.total;
    for (const slice of this.slices) if (point < slice.end) return slice.choice;
    return this.slices.at(-1)?.choice ?? null;
  }
}
