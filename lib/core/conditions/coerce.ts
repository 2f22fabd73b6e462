const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const RFC_3339 =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d):([0-5]\d|60)(\.\d+)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d))?$/i;

/** Equality and the text operators compare this: `42` and `"42"` are the same value. */
export function asText(value: unknown): string | null {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : null;
  return typeof value === "boolean" || typeof value === "bigint" ? String(value) : null;
}

/** NaN for what is not a number, so that every comparison with it fails. */
export function asNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "bigint" || (typeof value === "string" && DECIMAL.test(value))
    ? Number(value)
    : NaN;
}

/** An RFC 3339 instant, or a date at midnight UTC, in epoch milliseconds; otherwise NaN. */
export function parseInstant(text: string): number {
  const parts = RFC_3339.exec(text);
  if (!parts) return NaN;
  const [, date = "", time = "00:00", seconds = "0", fraction = "", zone = "Z"] = parts;
  // `Date` would roll 30 February over into March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  return Date.parse(`${date}T${time}:00${zone.toUpperCase()}`) + Number(seconds + fraction) * 1000;
}

export function asInstant(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return parseInstant(value);
  return value instanceof Date ? value.getTime() : NaN;
}
