const BITS_PER_MEMBER = 16;

/** Mixes the length and a few characters, mostly the last, where ids differ most. It takes constant time. */
function fingerprint(text: string): number {
  const { length } = text;
  if (length < 4)
    return Math.imul(
      length === 0 ? 0 : text.charCodeAt(0) + length * text.charCodeAt(length - 1),
      0x9e3779b1,
    );
  const end =
    text.charCodeAt(length - 1) ^
    (text.charCodeAt(length - 2) << 7) ^
    (text.charCodeAt(length - 3) << 14) ^
    (text.charCodeAt(length - 4) << 21);
  return Math.imul(end + Math.imul(text.charCodeAt(length >> 2) + (length << 7), 0x85ebca6b), 0x9e3779b1);
}

/**
 * A set of texts behind a Bloom filter. Most contexts are not in a list, and a native `Set` learns that by
 * following pointers to strings all over the heap: the filter answers from one word.
 */
export class TextSet {
  private readonly members: ReadonlySet<string>;
  private readonly filter: Int32Array;
  /** Leaves as many of a fingerprint's top bits as address the filter. */
  private readonly shift: number;

  constructor(texts: readonly string[]) {
    this.members = new Set(texts);
    this.shift = Math.clz32(Math.max(64, texts.length * BITS_PER_MEMBER) - 1);
    this.filter = new Int32Array(2 ** (32 - this.shift - 5));
    for (const text of texts) {
      const bit = fingerprint(text) >>> this.shift;
      this.filter[bit >> 5] = (this.filter[bit >> 5] ?? 0) | (1 << bit);
    }
  }

  has(text: string): boolean {
    const bit = fingerprint(text) >>> this.shift;
    return ((this.filter[bit >> 5] ?? 0) & (1 << bit)) !== 0 && this.members.has(text);
  }
}
