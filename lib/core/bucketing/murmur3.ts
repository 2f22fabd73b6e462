const encoder = new TextEncoder();

function scramble(block: number): number {
  const k = Math.imul(block, 0xcc9e2d51);
  return Math.imul((k << 15) | (k >>> 17), 0x1b873593);
}

function absorb(hash: number, block: number): number {
  const h = hash ^ scramble(block);
  return (Math.imul((h << 13) | (h >>> 19), 5) + 0xe6546b64) | 0;
}

function finish(hash: number, tail: number, length: number): number {
  let h = hash ^ scramble(tail) ^ length;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/**
 * MurmurHash3 (x86, 32 bits, seed 0) of UTF-8 text, stopped after a prefix. Libraries hash whole buffers;
 * this one hashes a salt once and then reads each id straight from its string.
 */
export class Murmur3Prefix {
  private constructor(
    private readonly hash: number,
    /** The bytes after the last whole block. */
    private readonly tail: number,
    private readonly length: number,
  ) {}

  static of(prefix: string): Murmur3Prefix {
    return new Murmur3Prefix(0, 0, 0).extend(prefix);
  }

  private extend(text: string): Murmur3Prefix {
    let { hash, tail, length } = this;
    for (const byte of encoder.encode(text)) {
      tail |= byte << ((length++ & 3) << 3);
      if ((length & 3) === 0) {
        hash = absorb(hash, tail);
        tail = 0;
      }
    }
    return new Murmur3Prefix(hash, tail, length);
  }

  /** The hash of the prefix followed by `text`, as a signed 32-bit integer. */
  hashWith(text: string): number {
    let { hash, tail, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return this.extend(text).hashWith("");
      tail |= code << ((length++ & 3) << 3);
      if ((length & 3) === 0) {
        hash = absorb(hash, tail);
        tail = 0;
      }
    }
    return finish(hash, tail, length);
  }
}
