import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { MIB } from "@/lib/base/size";

/** Several times the longest row: a change request from the largest import. */
const LONGEST_LINE = 200 * MIB;
/** A proxy or a script may have compressed the file again. */
const MOST_GZIP_LAYERS = 2;

type Chunks = AsyncGenerator<Buffer>;

/** The first two bytes, and all the chunks again. */
async function peek(chunks: Chunks): Promise<[start: Buffer, all: Chunks]> {
  let start = Buffer.alloc(0);
  while (start.length < 2) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* all(): Chunks {
    try {
      yield start;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [start, all()];
}

async function* chunksOf(stream: Readable): Chunks {
  yield* stream;
}

/** PowerShell's `>` writes UTF-16. A backup starts with an ASCII character, so that shows even without a BOM. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

async function* textOf(file: string): AsyncGenerator<string> {
  let [start, chunks] = await peek(chunksOf(createReadStream(file)));
  for (let layer = 0; layer < MOST_GZIP_LAYERS && start[0] === 0x1f && start[1] === 0x8b; layer++) {
    const plain = pipeline(Readable.from(chunks), createGunzip({ chunkSize: 65_536 }), () => undefined);
    [start, chunks] = await peek(chunksOf(plain));
  }
  // A plain file has no checksum, so bytes that are not text must not pass.
  const decoder = new TextDecoder(encodingOf(start), { fatal: true });
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** The lines of a file, gzipped or not, but for blank ones. Not `readline`, which also splits at U+2028. */
export async function* linesOf(file: string): AsyncGenerator<string> {
  let unfinished = "";
  for await (const text of textOf(file)) {
    // JSON holds neither character inside a string.
    const lines = text.split(/[\r\n]/);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (unfinished.length > LONGEST_LINE) throw new Error("A line is too long.");
    yield* lines.filter((line) => line.trim());
  }
  if (unfinished.trim()) yield unfinished;
}
