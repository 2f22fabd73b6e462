import { DimmerError } from "../errors";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const FIX = "Save the file as UTF-8 and try again.";
const SAMPLE_BYTES = 4096;
const LINE_FEED = 0x0a;

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

function detectEncoding(bytes: Uint8Array): Encoding {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";

  // Without a mark, UTF-16 shows in the zero byte beside each ASCII character. A stray zero is not enough.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) * 16 < sample.length || even === odd) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

function tryDecode(bytes: Uint8Array, encoding: Encoding): string | null {
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // No text file holds a NUL. UTF-32 and binary files do.
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

function firstBadLine(bytes: Uint8Array, encoding: Encoding): number {
  const width = encoding === "utf-8" ? 1 : 2;
  const low = encoding === "utf-16be" ? 1 : 0;
  let line = 1;
  let start = 0;
  for (let at = 0; at < bytes.length; at += width) {
    if (bytes[at + low] !== LINE_FEED || (width === 2 && bytes[at + 1 - low] !== 0)) continue;
    if (tryDecode(bytes.subarray(start, at), encoding) === null) break;
    line += 1;
    start = at + width;
  }
  return line;
}

/**
 * Decodes a file in UTF-8 or UTF-16, with or without a byte-order mark. Line endings stay as they are.
 * A legacy code page is refused, since its bytes do not say which one it is.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  const text = tryDecode(bytes, encoding);
  // The decoder drops one mark; a tool that did not know of it may have added another.
  if (text !== null) return text.replace(/^\uFEFF+/, "");

  const message = `Line ${firstBadLine(bytes, encoding)} is not UTF-8 or UTF-16 text. ${FIX}`;
  throw new DimmerError("invalid", message, { issues: [{ path: [], message }] });
}
