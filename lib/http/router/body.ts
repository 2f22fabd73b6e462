import type { IncomingMessage } from "node:http";
import { DimmerError, invalid, isDimmerError } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";
import { decodeText } from "@/lib/base/text/decode";
import { parseDefinitionsJson } from "@/lib/base/text/exact-json";

function tooLarge(limit: number): DimmerError {
  return new DimmerError("too_large", `The body is larger than this route's limit of ${limit / MIB} MiB.`);
}

export function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(incoming.headers["content-length"]) > limit) return reject(tooLarge(limit));
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on("data", (chunk: Buffer) => {
      if ((size += chunk.length) <= limit) chunks.push(chunk);
      else if (size - chunk.length <= limit) reject(tooLarge(limit));
    });
    incoming.on("end", () => resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
    incoming.on("error", () => reject(invalid([], "The request ended before its body did.")));
  });
}

const [QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('"\\{}[]');

/** Most bodies have too few brackets to nest deeply, and `indexOf` says so far sooner than a scan. */
function hasManyBrackets(text: string): boolean {
  let count = 0;
  for (const bracket of ["{", "["]) {
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1)) {
      if (++count > LIMITS.nestingDepth) return true;
    }
  }
  return false;
}

/** Checked on the text, so that a hostile body is refused before anything is built from it. */
function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (inString) {
      if (char === BACKSLASH) i++;
      else if (char === QUOTE) inString = false;
    } else if (char === QUOTE) inString = true;
    else if (char === CLOSE_BRACE || char === CLOSE_BRACKET) depth--;
    else if ((char === OPEN_BRACE || char === OPEN_BRACKET) && ++depth > LIMITS.nestingDepth) return true;
  }
  return false;
}

/** An empty body reads as `{}`. */
export function parseJson(bytes: Buffer): unknown {
  const quick = bytes.toString();
  // Only what is not plain UTF-8, such as a file saved on Windows and sent with curl, needs the careful decoder.
  const text = /[\0\uFEFF\uFFFD]/.test(quick) ? decodeText(bytes) : quick;
  if (hasManyBrackets(text) && nestsTooDeeply(text))
    throw invalid([], `The body may nest at most ${LIMITS.nestingDepth} levels deep.`);
  try {
    return parseDefinitionsJson(text);
  } catch (error) {
    if (isDimmerError(error)) throw error;
    if (text.trim() === "") return {};
    throw invalid([], `The body is not valid JSON: ${(error as Error).message}`);
  }
}

export function readJson(incoming: IncomingMessage, limit: number): Promise<unknown> {
  return readBody(incoming, limit).then(parseJson);
}
