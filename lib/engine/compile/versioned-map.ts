const CHUNK_BITS = 6;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;

type Chunk<V> = (V | undefined)[];

/**
 * An immutable map. Making a changed version takes time in proportion to the change, and a lookup is nearly as fast
 * as a Map's. All versions share one table from key to slot, and share the chunks of values that did not change.
 */
export class VersionedMap<V extends object> implements ReadonlyMap<string, V> {
  private constructor(
    private readonly slots: Map<string, number>,
    private readonly chunks: readonly (Chunk<V> | undefined)[],
    readonly size: number,
  ) {}

  static empty<V extends object>(): VersionedMap<V> {
    return new VersionedMap<V>(new Map(), [], 0);
  }

  get(key: string): V | undefined {
    const slot = this.slots.get(key);
    return slot === undefined ? undefined : this.chunks[slot >> CHUNK_BITS]?.[slot & CHUNK_MASK];
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** The next version. An undefined value removes its key. */
  with(changes: readonly (readonly [string, V | undefined])[]): VersionedMap<V> {
    if (changes.length === 0) return this;
    const chunks = [...this.chunks];
    let size = this.size;
    for (const [key, value] of changes) {
      let slot = this.slots.get(key);
      if (slot === undefined) {
        if (value === undefined) continue;
        this.slots.set(key, (slot = this.slots.size));
      }
      const index = slot >> CHUNK_BITS;
      let chunk = chunks[index];
      if (!chunk || chunk === this.chunks[index]) chunks[index] = chunk = [...(chunk ?? [])];
      size += Number(value !== undefined) - Number(chunk[slot & CHUNK_MASK] !== undefined);
      chunk[slot & CHUNK_MASK] = value;
    }
    const next = new VersionedMap(this.slots, chunks, size);
    // Removed keys keep their slots, so start afresh once they are the majority.
    return this.slots.size > 2 * size + CHUNK_MASK ? VersionedMap.empty<V>().with([...next]) : next;
  }

  *entries(): MapIterator<[string, V]> {
    for (const key of this.slots.keys()) {
      const value = this.get(key);
      if (value !== undefined) yield [key, value];
    }
  }

  *keys(): MapIterator<string> {
    for (const [key] of this) yield key;
  }

  *values(): MapIterator<V> {
    for (const [, value] of this) yield value;
  }

  forEach(visit: (value: V, key: string, map: ReadonlyMap<string, V>) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }

  [Symbol.iterator](): MapIterator<[string, V]> {
    return this.entries();
  }
}
