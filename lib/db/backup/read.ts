import { createReadStream } from "node:fs";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { DimmerError, isDimmerError } from "../../core/errors";
import { FORMAT, headerSchema, rowSchema, trailerSchema, type Header, type Trailer } from "./format";

export type Entry = { header: Header } | { table: string; row: object } | { trailer: Trailer };

function unusable(file: string, why: string): DimmerError {
  return new DimmerError("invalid", `${file} ${why}.`);
}

function explain(file: string, error: unknown, started: boolean): DimmerError {
  if (isDimmerError(error)) return error;
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (syscall) return unusable(file, `cannot be read (${code})`);
  if (started || code === "Z_BUF_ERROR") return unusable(file, "is damaged or cut short");
  return unusable(file, "is not a Dimmer backup, which is a gzip file as `dimmer backup` wrote it");
}

/** Not `readline`, which in newer Nodes also splits at U+2028: users' text may hold one. */
async function* linesOf(input: Readable): AsyncGenerator<string> {
  let unfinished = "";
  for await (const chunk of input.setEncoding("utf8") as AsyncIterable<string>) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
  if (unfinished) yield unfinished;
}

/** Reads a backup line by line. It throws unless the file is whole, so nothing read counts before the trailer. */
export async function* readBackup(file: string): AsyncGenerator<Entry> {
  const input = pipeline(createReadStream(file), createGunzip(), () => undefined);
  let header: Header | undefined;
  let trailer: Trailer | undefined;
  let rows = 0;
  try {
    for await (const line of linesOf(input)) {
      const value = JSON.parse(line) as object;
      if (!header) {
        header = headerSchema.parse(value);
        if (header.version > FORMAT.version) throw unusable(file, "comes from a newer Dimmer: upgrade first");
        yield { header };
      } else if ("table" in value) {
        rows++;
        yield rowSchema.parse(value);
      } else trailer = trailerSchema.parse(value);
    }
  } catch (error) {
    throw explain(file, error, header !== undefined);
  } finally {
    input.destroy();
  }
  if (trailer?.rows !== rows) throw unusable(file, "is damaged or cut short");
  yield { trailer };
}

export async function verifyBackup(file: string): Promise<Trailer> {
  for await (const entry of readBackup(file)) if ("trailer" in entry) return entry.trailer;
  throw unusable(file, "is damaged or cut short");
}
