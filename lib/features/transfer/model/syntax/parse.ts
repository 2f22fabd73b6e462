import { DimmerError, isDimmerError } from "@/lib/base/errors";
import { parseJsonFile } from "./json";
import { locatedError, type ParsedFile } from "./place";
import { parseYaml } from "./yaml";

/** Text copied from a chat or a README may bring its Markdown fence. The lines keep their numbers. */
function withoutFence(text: string): string {
  const end = text.trimEnd();
  return /^\s*```/.test(text) && end.endsWith("\n```") ? end.slice(0, -3).replace(/```.*/, "") : text;
}

/** Parses JSON or YAML and hands the data to `read`. The issues that `read` throws get their place in the file. */
export function readStructured<T>(source: string, read: (data: unknown, several: boolean) => T): T {
  const text = withoutFence(source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"));
  if (text.trim() === "") throw new DimmerError("invalid", "The file is empty.");
  const file: ParsedFile = /^\s*[{[]/.test(text) ? parseJsonFile(text) : parseYaml(text);
  try {
    return read(file.value, file.several ?? false);
  } catch (error) {
    throw isDimmerError(error) && error.issues.length > 0 ? locatedError(text, file, error.issues) : error;
  }
}
