import { InvalidArgumentError } from "commander";
import { isRecord, type Context } from "@/lib/base/json";
import { parseExactJson } from "@/lib/base/text/exact-json";
import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS, SECOND_MS } from "@/lib/base/time";
import { LEVELS, type Level } from "@/lib/engine/level";
import { UsageError } from "./verb";

const UNIT_SECONDS: Record<string, number> = { s: 1, m: MINUTE_SECONDS, h: HOUR_SECONDS, d: DAY_SECONDS };

/** Reads `90s`, `15m` or `1h30m`. A bare number is refused, since people mean different units by it. */
export function parseSeconds(text: string): number {
  if (text === "0") return 0;
  if (!/^(\d{1,6}[smhd])+$/.test(text))
    throw new InvalidArgumentError("Use a length of time such as 90s, 15m, 1h30m or 7d.");
  return [...text.matchAll(/(\d+)(\w)/g)].reduce(
    (total, [, amount, unit = ""]) => total + Number(amount) * (UNIT_SECONDS[unit] ?? 0),
    0,
  );
}

export function secondsFromNow(seconds: number): string {
  return new Date(Date.now() + seconds * SECOND_MS).toISOString();
}

export function parseLevel(text: string): Level {
  const level = LEVELS.find((known) => known === text.toUpperCase());
  if (level) return level;
  throw new UsageError(`"${text}" is not a level. Use one of ${LEVELS.join(", ")}.`);
}

export function parseContext(text: string): Context {
  try {
    const context: unknown = parseExactJson(text);
    if (isRecord(context)) return context;
  } catch {
    // The message below says more than the parser's.
  }
  throw new InvalidArgumentError(`A context is a JSON object, such as '{"user": {"key": "u1"}}'.`);
}

/** For an option that may be given several times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
