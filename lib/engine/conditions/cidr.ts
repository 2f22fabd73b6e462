import ipaddr from "ipaddr.js";

interface Address {
  width: 32 | 128;
  bits: bigint;
}

export interface Range extends Address {
  prefixLength: number;
}

const LONGEST_ADDRESS = 64;

/** An IPv4 address inside IPv6 (`::ffff:10.0.0.1`, as a dual-stack socket reports it) reads as IPv4. */
function parseAddress(text: string): Address | null {
  if (text.length > LONGEST_ADDRESS) return null;
  // The library would also take `1` and `0x7f.1` for IPv4 addresses.
  const valid = text.includes(":") ? ipaddr.IPv6.isValid(text) : ipaddr.IPv4.isValidFourPartDecimal(text);
  if (!valid) return null;
  const bytes = ipaddr.process(text).toByteArray();
  return {
    width: bytes.length === 4 ? 32 : 128,
    bits: bytes.reduce((bits, byte) => (bits << 8n) | BigInt(byte), 0n),
  };
}

/** A range in CIDR notation, or a single address. */
export function parseRange(text: string): Range | null {
  const [, host = "", length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (!address) return null;
  const writtenWidth = host.includes(":") ? 128 : 32;
  const prefixLength = Number(length ?? writtenWidth) - (writtenWidth - address.width);
  return prefixLength >= 0 && prefixLength <= address.width ? { ...address, prefixLength } : null;
}

/**
 * Takes one set lookup for each distinct prefix length, however many ranges there are. Gives null for text that is
 * not an address.
 */
export function compileRanges(ranges: readonly Range[]): (text: string) => boolean | null {
  const networks = { 32: new Map<bigint, Set<bigint>>(), 128: new Map<bigint, Set<bigint>>() };
  for (const { width, bits, prefixLength } of ranges) {
    const hostBits = BigInt(width - prefixLength);
    const prefixes = networks[width].get(hostBits) ?? new Set();
    networks[width].set(hostBits, prefixes.add(bits >> hostBits));
  }
  return (text) => {
    const address = parseAddress(text);
    if (!address) return null;
    for (const [hostBits, prefixes] of networks[address.width]) {
      if (prefixes.has(address.bits >> hostBits)) return true;
    }
    return false;
  };
}
