import { trimBlanks } from "../text/blanks";
import Papa from "papaparse";

/** A row that has something in it. `number` counts from 1, as an editor or a spreadsheet shows it. */
export interface Row {
  number: number;
  cells: string[];
}

export interface Grid {
  rows: Row[];
  /** Only a table is written with tabs or announces its separator. */
  surelyTable: boolean;
  /** The row in which a quote opens and never closes. */
  unclosedQuoteRow: number | null;
}

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
const QUOTED = /"[^"]*"/g;
/** A quoted cell with the spaces and the `=` that may stand before it, or else one separator. */
const QUOTED_CELL_OR_SEPARATOR =
  /(?<=^|[,;\t\n|])[ \u00a0]*=?("[^"]*(?:""[^"]*)*")[ \u00a0]*(?=$|[,;\t\n|])|[,;\t]/g;
const WRAPPED = /^(?:="(.*)"|"(.*)"|'(.*)'|[“„«](.*)[”“»]|‘(.*)’|'(\d+))$/s;
/** A horizontal line in a database console's output, or the code fence around a list copied from a chat. */
const DIVIDER = /^(?:[-=+|: ]{3,}|```\w*)$/;
const SAMPLE_LINES = 200;

/** Takes off stray spaces, leftover quotes, and Excel's ways to keep zeros: `="007"` and `'007`. */
function cleanCell(raw: string): string {
  const text = trimBlanks(raw);
  const inner = WRAPPED.exec(text)
    ?.slice(1)
    .find((group) => group !== undefined);
  return inner === undefined ? text : trimBlanks(inner);
}

/** A list copied from code: `["a", "b"]` or `('a', 'b')`. */
function withoutBrackets(text: string): string {
  const trimmed = text.trim();
  const inner = trimmed.slice(1, -1);
  const bracketed = ["[]", "()"].includes(trimmed.charAt(0) + trimmed.slice(-1));
  return bracketed && !/[[\]()]/.test(inner.replace(QUOTED, "")) ? inner : text;
}

/** Whether nine in ten of the counts are the same, and above `floor`. */
export function mostlyEqual(counts: readonly number[], floor: number): boolean {
  const middle = [...counts].sort((a, b) => a - b)[counts.length >> 1] ?? floor;
  return middle > floor && counts.filter((count) => count === middle).length >= counts.length * 0.9;
}

/** The one separator of a table. A loose list has none: there, commas, semicolons and tabs all separate. */
function tableSeparator(text: string): string | undefined {
  const lines = text
    .replace(QUOTED, "q")
    .split("\n", SAMPLE_LINES)
    .filter((line) => line.trim() !== "");
  if (lines.length < 2) return undefined;
  // Commas are tried late, because tables with other separators often have commas inside numbers and names.
  return ["\t", ";", ",", "|"].find((separator) => {
    const counts = lines.map((line) => line.split(separator).length);
    const body = counts.slice(
      Math.max(
        0,
        counts.findIndex((count) => count > 1),
      ),
    );
    if (body.length < 2 || !mostlyEqual(body, 1)) return false;
    // Ids such as auth0|123 contain a bar, so it separates only where a row has no digit, as a header does.
    return separator !== "|" || lines.some((line) => line.includes("|") && !/\d/.test(line));
  });
}

export function readGrid(input: string): Grid {
  const whole = input.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const announced = SEPARATOR_LINE.exec(whole)?.[1];
  const text = announced ? whole.replace(SEPARATOR_LINE, "\n") : withoutBrackets(whole);
  const separator = announced ?? tableSeparator(text);
  const csv = text.replace(
    QUOTED_CELL_OR_SEPARATOR,
    (match, quoted?: string) => quoted ?? (separator ? match : ","),
  );
  const { data, errors } = Papa.parse<string[]>(csv, { delimiter: separator ?? ",", newline: "\n" });
  const quoteError = errors.find(({ type }) => type === "Quotes");
  return {
    rows: data
      .map((cells, i) => ({ number: i + 1, cells: cells.map(cleanCell) }))
      .filter(({ cells }) => cells.some((cell) => cell !== "" && !DIVIDER.test(cell))),
    surelyTable: announced !== undefined || separator === "\t",
    unclosedQuoteRow: quoteError ? (quoteError.row ?? 0) + 1 : null,
  };
}
