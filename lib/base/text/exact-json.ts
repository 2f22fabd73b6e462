import { invalid, type Path } from "../errors";
import { isRecord } from "../json";

// `JSON.parse` rounds an integer past 2^53, and before Node 21 a reviver cannot see its digits.

/** Every integer past 2^53 has 16 digits. Most texts have no such run outside quotes, and pay only for this test. */
const MAY_HAVE_LONG_INTEGER = /(?:^|[\s:,[-])\d{16}/;
const QUOTE_OR_NUMBER = /"|-?\d[\d.eE+-]*/g;

export function isLongInteger(source: string): boolean {
  return source.length >= 16 && /^-?\d+$/.test(source) && !Number.isSafeInteger(Number(source));
}

function endOfString(json: string, start: number): number {
  for (let at = json.indexOf('"', start); ; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
}

/** `json` must be valid. */
function replaceLongIntegers(json: string, replace: (digits: string) => string): string {
  if (!MAY_HAVE_LONG_INTEGER.test(json)) return json;
  const token = new RegExp(QUOTE_OR_NUMBER);
  let replaced = "";
  let copied = 0;
  for (let match = token.exec(json); match; match = token.exec(json)) {
    const [source] = match;
    if (source === '"') token.lastIndex = endOfString(json, token.lastIndex);
    else if (isLongInteger(source)) {
      replaced += json.slice(copied, match.index) + replace(source);
      copied = token.lastIndex;
    }
  }
  return replaced + json.slice(copied);
}

function parseBothWays(text: string): { rounded: unknown; exact: unknown } {
  // First as it is, so that an error names a place in the text that was given.
  const rounded: unknown = JSON.parse(text);
  const quoted = replaceLongIntegers(text, (digits) => `"${digits}"`);
  return { rounded, exact: quoted.length === text.length ? rounded : JSON.parse(quoted) };
}

/** `JSON.parse`, but an integer past 2^53 comes as text with all its digits. Rules compare ids as text anyway. */
export function parseExactJson(text: string): unknown {
  return parseBothWays(text).exact;
}

/**
 * The counterpart of `parseExactJson`. A BigInt keeps its digits, and a rounded number is not written as if it were
 * exact.
 */
export function stringifyExactJson(value: unknown): string {
  const json = JSON.stringify(value, (_name, member: unknown) =>
    typeof member === "bigint" ? String(member) : member,
  );
  return replaceLongIntegers(json, (digits) => `${digits}.0`);
}

/** Programs are served a variant's value with its type, so a number there must not turn into text. */
export function isInVariant(path: Path): boolean {
  return path.includes("variants") && !path.includes("context") && !path.includes("contexts");
}

/** Says why a number would not be read as it is written, which happens to ids that lack their quotes. */
export function numberProblem(source: string): string | undefined {
  const changes = /^-?\d+$/.test(source) && source !== "-0" && String(Number(source)) !== source;
  return changes
    ? `${source} would be read as ${Number(source)}. Put it in quotes if it is an id.`
    : undefined;
}

/** What becomes of a variant's number that would lose digits. */
type Lossy = "refuse" | "round";

function withNumbersInVariants(
  exact: unknown,
  rounded: unknown,
  path: (string | number)[],
  lossy: Lossy,
): unknown {
  if (typeof exact === "string" && typeof rounded === "number" && isInVariant(path)) {
    const problem = numberProblem(exact);
    if (problem && lossy === "refuse") throw invalid([...path], problem);
    return rounded;
  }
  if (!isRecord(exact) && !Array.isArray(exact)) return exact;
  const [members, others] = [exact, rounded] as [Record<string, unknown>, Record<string, unknown>];
  for (const step of Array.isArray(exact) ? exact.keys() : Object.keys(exact)) {
    if (members[step] === others[step]) continue;
    path.push(step);
    members[step] = withNumbersInVariants(members[step], others[step], path, lossy);
    path.pop();
  }
  return exact;
}

/** `parseExactJson` for text that may define flags. A variant's number stays one. */
export function parseDefinitionsJson(text: string, lossy: Lossy = "refuse"): unknown {
  const { rounded, exact } = parseBothWays(text);
  return exact === rounded ? exact : withNumbersInVariants(exact, rounded, [], lossy);
}
