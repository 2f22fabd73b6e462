const FIRST_SWEEP = 64;

/** An iterable set that does not keep its members alive. */
export class WeakCollection<T extends object> {
  #references: WeakRef<T>[] = [];
  #sweepAt = FIRST_SWEEP;

  add(member: T): void {
    if (this.#references.push(new WeakRef(member)) >= this.#sweepAt) this.#sweep();
  }

  members(): T[] {
    return this.#references.flatMap((reference) => reference.deref() ?? []);
  }

  /** Sweeping only after the list has doubled keeps the cost of an addition constant. */
  #sweep(): void {
    this.#references = this.#references.filter((reference) => reference.deref());
    this.#sweepAt = Math.max(FIRST_SWEEP, this.#references.length * 2);
  }
}
