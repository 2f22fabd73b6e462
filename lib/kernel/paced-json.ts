import { isRecord } from "@/lib/base/json";
import { KIB } from "@/lib/base/size";
import { createPacer } from "./pacer";

const PIECE_LENGTH = 256 * KIB;

/** A list's items are written whole: ours are documents, or smaller. */
function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    yield "[";
    for (const [index, item] of value.entries())
      yield (index > 0 ? "," : "") + (JSON.stringify(item) ?? "null");
    yield "]";
  } else if (isRecord(value) && typeof value.toJSON !== "function") {
    let separator = "";
    yield "{";
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined || typeof member === "function") continue;
      yield `${separator}${JSON.stringify(key)}:`;
      yield* piecesOf(member);
      separator = ",";
    }
    yield "}";
  } else if (typeof value === "string" && value.length > PIECE_LENGTH) {
    // A surrogate pair that is cut in two is written as two escapes, which read as the same character.
    yield '"';
    for (let at = 0; at < value.length; at += PIECE_LENGTH)
      yield JSON.stringify(value.slice(at, at + PIECE_LENGTH)).slice(1, -1);
    yield '"';
  } else yield JSON.stringify(value) ?? "null";
}

/** `JSON.stringify` as bytes, for what may run to megabytes. It lets requests in meanwhile, so `value` must not change. */
export async function encodeJson(value: unknown): Promise<Buffer> {
  const pause = createPacer();
  const chunks: Buffer[] = [];
  let text = "";
  for (const piece of piecesOf(value)) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    chunks.push(Buffer.from(text));
    text = "";
    await pause();
  }
  return Buffer.concat([...chunks, Buffer.from(text)]);
}
