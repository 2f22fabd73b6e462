import { HOUR_SECONDS, MINUTE_SECONDS, SECOND_MS } from "@/lib/base/time";

const RFC_3339 =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d):([0-5]\d|60)(\.\d+)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d))?$/i;

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const LONGEST_TIME = 120;

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun),? )?`;
const MONTH = `(?<month>${MONTHS.join("|")})`;
const CLOCK = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d+)?))?`;
const OFFSET = String.raw`(?<offset>[+-]\d\d(?::?\d\d(?::\d\d)?)?)`;
/** Java, Go and JavaScript add the zone's name to its offset. A name alone is not enough: there are three CSTs. */
const ZONE_NAME = String.raw`(?:\[[^\]]+\]| \([^)]+\)| [a-z]{3,5}| [+-]\d+)?`;
const ZONE = String.raw`(?: ?(?:z|utc|gmt|(?:utc|gmt)?${OFFSET})${ZONE_NAME})?(?: m=[+-][\d.]+)?`;

/** A form that starts with the day or the month in digits is left out: 01/02/2024 is two different days. */
const FORMS = [
  // ISO 8601 and SQL
  String.raw`(?<year>\d{4}|[+-]\d{6})[-/](?<month>\d\d)[-/](?<day>\d\d)(?:[t ]${CLOCK}${ZONE})?`,
  // ISO 8601 without separators
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)t(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d(?:[.,]\d+)?)${ZONE}`,
  // HTTP and email
  String.raw`${WEEKDAY}(?<day>\d\d?) ${MONTH} (?<year>\d{4})(?: ${CLOCK}${ZONE})?`,
  // JavaScript's `String(date)`
  String.raw`${WEEKDAY}${MONTH} (?<day>\d\d?),? (?<year>\d{4})(?: ${CLOCK}${ZONE})?`,
  // C's `asctime`, and Java's `Date`
  String.raw`${WEEKDAY}${MONTH} {1,2}(?<day>\d\d?) ${CLOCK}${ZONE} (?<year>\d{4})`,
].map((form) => new RegExp(`^${form}$`, "i"));

/** Drivers give a 64-bit column as text. Other lengths could be dates without separators, such as 202401011000. */
const EPOCH_TEXT = /^(?:\d{9,10}(?:\.\d+)?|\d{13})$/;
/** PostgreSQL's times before and after all others. */
const INFINITY = /^-?infinity$/;

function offsetSeconds(offset: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (offset.match(/\d\d/g) ?? []).map(Number);
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  return (offset.startsWith("-") ? -1 : 1) * (hours * HOUR_SECONDS + minutes * MINUTE_SECONDS + seconds);
}

/** Uses neither `Date.parse` nor the process's time zone. */
function fromParts(parts: Partial<Record<string, string>>): number {
  const { year, month = "", day, hour = "0", minute = "0", second = "0", offset } = parts;
  const monthIndex = month.length === 3 ? MONTHS.indexOf(month.toLowerCase()) : Number(month) - 1;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), monthIndex, Number(day));
  const [hours, minutes, seconds] = [Number(hour), Number(minute), Number(second.replace(",", "."))];
  // `Date` rolls 30 February over into March.
  if (date.getUTCMonth() !== monthIndex || hours > 23 || minutes > 59 || seconds >= 61) return NaN;
  const wholeSeconds = hours * HOUR_SECONDS + minutes * MINUTE_SECONDS - (offset ? offsetSeconds(offset) : 0);
  return date.getTime() + wholeSeconds * SECOND_MS + seconds * SECOND_MS;
}

/** A context's time in epoch milliseconds, or NaN. No zone means UTC. */
export function readInstant(text: string): number {
  if (text.length > LONGEST_TIME) return NaN;
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups;
    if (parts) return fromParts(parts);
  }
  if (INFINITY.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return EPOCH_TEXT.test(text) ? Number(text) : NaN;
}

/** A rule's own time, or NaN: RFC 3339 or a date, which are the only forms that SDK 0.1.0 reads. */
export function parseInstant(text: string): number {
  return RFC_3339.test(text) ? readInstant(text) : NaN;
}

/** As milliseconds these would be the first months of 1970; as seconds they are the years 1973 to 2286. */
export function looksLikeSeconds(epoch: number): boolean {
  return epoch >= 1e8 && epoch < 1e10;
}

/** A date such as 20240115, or the present in microseconds or nanoseconds. */
export function looksLikeAnotherUnit(epoch: number): boolean {
  return (epoch >= 1e7 && epoch < 1e8) || (epoch >= 1e15 && epoch < 5e15) || (epoch >= 1e18 && epoch < 5e18);
}
