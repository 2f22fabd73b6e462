import { LIMITS } from "../limits";
import { countOf } from "../text/format";
import { describeScalar } from "../text/values";

/** A value, and the row that it came from. */
export interface ListEntry {
  row: number;
  value: string;
}

type Check = readonly [applies: (value: string) => boolean, message: string];

const AS_TEXT = "Format the column as Text, fill it again from the original ids, and copy or save it anew.";

/** The id is certainly lost: using the value would target the wrong people. */
const FATAL: readonly Check[] = [
  [
    (value) => /^\d+(?:[.,]\d+)?E\+\d+$/i.test(value),
    `is a long number that a spreadsheet has rounded, so its digits are lost. ${AS_TEXT}`,
  ],
  [
    (value) => /^#(?:N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|#{2,})$/.test(value),
    "is a spreadsheet's error, not an id. Fix or remove that cell.",
  ],
  [(value) => value.includes("\n"), "runs over several lines. Put one value in each cell."],
  [
    (value) => /[\ufffd\p{Cc}]/u.test(value) || !value.isWellFormed(),
    "has a character that could not be read. Save the list as CSV UTF-8.",
  ],
  [
    (value) => value.length > LIMITS.listItemLength,
    `is longer than ${countOf(LIMITS.listItemLength, "character")}. Separate values with commas or line breaks.`,
  ],
];

/** The value may be right, so it is kept as typed. */
const DOUBTFUL: readonly Check[] = [
  [
    (value) => /^\d{15}0{2,}$/.test(value),
    `ends in zeros after 15 digits, as a long number does once a spreadsheet has rounded it. ${AS_TEXT}`,
  ],
  [
    (value) => /^\d{1,3}(?:[,' \u00a0\u202f]\d{3})+$|^\d{3,}[.,]0+$/.test(value),
    "looks like a formatted number. It will match only that exact text.",
  ],
];

function report(entries: readonly ListEntry[], [applies, message]: Check): string[] {
  const found = entries.filter(({ value }) => applies(value));
  const [first] = found;
  if (!first) return [];
  const others = found.length > 1 ? ` The same goes for ${countOf(found.length - 1, "other value")}.` : "";
  return [`Row ${first.row}: ${describeScalar(first.value)} ${message}${others}`];
}

export function findProblem(entries: readonly ListEntry[]): string | undefined {
  return FATAL.flatMap((check) => report(entries, check))[0];
}

export function findWarnings(entries: readonly ListEntry[]): string[] {
  const hasSpace = (value: string): boolean => /\s/.test(value);
  const spacesAreOdd =
    entries.length === 1 || entries.filter(({ value }) => hasSpace(value)).length < entries.length / 2;
  const spaced: Check = [hasSpace, "contains a space, and counts as one value."];
  const total: Check = [
    (value) => /^(?:grand |sub)?total:?$/i.test(value),
    "may be a total line, and counts as a value.",
  ];
  return [...DOUBTFUL, total, ...(spacesAreOdd ? [spaced] : [])].flatMap((check) => report(entries, check));
}
