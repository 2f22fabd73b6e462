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

/** The hash of `text` cut into blocks of four characters, which `pack` turns into 32 bits each. */
function hashBlocks(text: string, seed: number, pack: (text: string, at: number) => number): number {
  let hash = seed;
  for (let at = 0; at + 4 <= text.length; at += 4) hash = absorb(hash, pack(text, at));
  return hash;
}

// Two libraries that other tools bucket with. On ASCII text both are MurmurHash3, and beyond it each has its own way.
// Past the end of the text `charCodeAt` gives NaN, which these operators take for 0.

function packLowBytes(text: string, at: number): number {
  const byte = (offset: number): number => (text.charCodeAt(at + offset) & 0xff) << (offset * 8);
  return byte(0) | byte(1) | byte(2) | byte(3);
}

function packCodeUnits(text: string, at: number): number {
  const unit = (offset: number): number => text.charCodeAt(at + offset) << (offset * 8);
  return unit(0) ^ unit(1) ^ unit(2) ^ unit(3) ^ (text.charCodeAt(at + 3) >> 8);
}

/** As murmurhash3js, which keeps the low byte of each UTF-16 code unit. Unsigned. */
export function murmur3OfLowBytes(text: string, seed: number): number {
  const tail = packLowBytes(text, text.length & ~3);
  return finish(hashBlocks(text, seed, packLowBytes), tail, text.length) >>> 0;
}

/** As imurmurhash, which lets UTF-16 code units overlap, and ignores a last block whose top bit is set. Unsigned. */
export function murmur3OfCodeUnits(text: string): number {
  const tail = Math.max(0, packCodeUnits(text, text.length & ~3));
  return finish(hashBlocks(text, 0, packCodeUnits), tail, text.length) >>> 0;
}
