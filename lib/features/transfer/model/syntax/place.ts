import { DimmerError, formatPath, invalid, type Issue, type Path } from "@/lib/base/errors";

/** A parsed file, which can say where each of its values stands. */
export interface ParsedFile {
  value: unknown;
  /** The value is the list of a YAML file's documents. */
  several?: boolean;
  /** The offset of the value at `path`, or of its nearest ancestor that the file has. */
  offsetOf(path: Path): number;
}

/** Locating takes a pass over the file, and the first few errors are those that people read. */
const MOST_LOCATED = 5;

function describeOffset(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

export function syntaxError(text: string, offset: number, problem: string): DimmerError {
  return invalid([], `${describeOffset(text, offset)}: ${problem}`);
}

/** An error whose messages start with the line, column and path of each issue. */
export function locatedError(text: string, file: ParsedFile, issues: readonly Issue[]): DimmerError {
  const located = issues.slice(0, MOST_LOCATED).map(({ path, message }) => {
    const inside = file.several ? path.slice(1) : path;
    const at = inside.length > 0 ? `, at ${formatPath(inside)}` : "";
    return { path: [], message: `${describeOffset(text, file.offsetOf(path))}${at}: ${message}` };
  });
  return new DimmerError("invalid", located[0]?.message ?? "The file is not valid.", { issues: located });
}
