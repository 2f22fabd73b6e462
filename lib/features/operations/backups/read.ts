import { DimmerError, isDimmerError } from "@/lib/base/errors";
import {
  FORMAT,
  headerSchema,
  rowLineSchema,
  trailerSchema,
  type BackupHeader,
  type Trailer,
} from "./format";
import { linesOf } from "./lines";

export type BackupLine = { header: BackupHeader } | { table: string; row: object } | { trailer: Trailer };

function unusable(file: string, why: string): DimmerError {
  return new DimmerError("invalid", `${file} ${why}.`);
}

function explain(file: string, error: unknown, rows: number | undefined): DimmerError {
  if (isDimmerError(error)) return error;
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (syscall) return unusable(file, `cannot be read (${code})`);
  if (rows !== undefined) return unusable(file, `is damaged or cut short, after row ${rows}`);
  if (code?.startsWith("Z_")) return unusable(file, "is damaged or cut short");
  return unusable(file, "is not a Dimmer backup, as `dimmer backup` writes one (gzipped or not)");
}

/** Reads a backup line by line. It throws unless the file is whole, so nothing read counts before the trailer. */
export async function* readBackup(file: string): AsyncGenerator<BackupLine> {
  let header: BackupHeader | undefined;
  let trailer: Trailer | undefined;
  let rows = 0;
  try {
    for await (const line of linesOf(file)) {
      const value = JSON.parse(line) as object;
      if (!header) {
        header = headerSchema.parse(value);
        if (header.version > FORMAT.version) throw unusable(file, "comes from a newer Dimmer: upgrade first");
        yield { header };
      } else if (trailer) throw unusable(file, "goes on after the end of a backup");
      else if ("table" in value) {
        rows++;
        yield rowLineSchema.parse(value);
      } else trailer = trailerSchema.parse(value);
    }
  } catch (error) {
    throw explain(file, error, header && rows);
  }
  if (!header) throw unusable(file, "is empty");
  if (trailer?.rows !== rows) throw unusable(file, "is damaged or cut short");
  yield { trailer };
}

export async function verifyBackup(file: string): Promise<Trailer> {
  for await (const entry of readBackup(file)) if ("trailer" in entry) return entry.trailer;
  throw unusable(file, "is damaged or cut short");
}
