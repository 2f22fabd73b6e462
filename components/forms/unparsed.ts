import { isRecord, type Json } from "@/lib/base/json";
import { isLongInteger } from "@/lib/base/text/exact-json";

// No input may hold a NUL, so the server refuses this even if a form forgets to.
const MARK = "\0unparsed";

/** Stands in a draft for text that is not yet a value, so that the last good value is never saved in its place. */
export function unparsed(text: string): Json {
  return { [MARK]: text };
}

export function unparsedText(value: unknown): string | undefined {
  return isRecord(value) ? (value[MARK] as string | undefined) : undefined;
}

function keepDigits(_key: string, value: unknown): unknown {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw new Error("A number this long loses digits: put it in quotes");
  return value;
}

export function readJson(
  text: string,
  parse = (json: string): unknown => JSON.parse(json, keepDigits),
): { value: Json; problem?: string } {
  try {
    return { value: parse(text) as Json };
  } catch (error) {
    return { value: unparsed(text), problem: `This is not valid JSON. ${(error as Error).message}.` };
  }
}

/** A condition's number. One that would lose digits stays text, which conditions compare exactly. */
export function readBound(text: string): number | string {
  return isLongInteger(text.trim()) ? text.trim() : (readNumber(text) ?? text);
}

/** Only plain decimals: `1,5` and `1,500` mean different things in different places. */
export function readNumber(text: string): number | undefined {
  const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}
