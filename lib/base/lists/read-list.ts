import { LIMITS } from "../limits";
import { formatCount } from "../text/format";
import { mostlyEqual, readGrid, type Row } from "./cells";
import { findProblem, findWarnings, type ListEntry } from "./checks";
import { filledCells, findHeading } from "./heading";

const MOST_COLUMNS = 200;
const SAMPLES = 3;

/** What the user has decided about a list that can be read in more than one way. */
export interface ListChoices {
  skipHeading?: boolean;
  column?: number | "all";
}

export interface Column {
  index: number;
  name: string;
  samples: string[];
}

/** How the text is laid out, and how it was taken. A choice that is missing here is the user's to make. */
export interface ListLayout extends ListChoices {
  /** The leading rows that look like titles or column names. */
  heading: string[];
  /** Empty unless there are several. */
  columns: Column[];
}

export type ListReading = { layout: ListLayout } & (
  | { status: "ready"; values: string[]; duplicates: number; warnings: string[] }
  | { status: "question" | "refused"; message: string }
);

function columnsOf(body: readonly Row[], header: Row | undefined): Column[] {
  if (body.length < 2 && !header) return [];
  const columns = new Map<number, Column>();
  for (const { cells } of body) {
    cells.slice(0, MOST_COLUMNS).forEach((cell, index) => {
      if (cell === "") return;
      const column = columns.get(index) ?? {
        index,
        name: header?.cells[index] || `Column ${index + 1}`,
        samples: [],
      };
      if (column.samples.length < SAMPLES) column.samples.push(cell);
      columns.set(index, column);
    });
  }
  return columns.size > 1 ? [...columns.values()].sort((a, b) => a.index - b.index) : [];
}

function entriesOf(body: readonly Row[], column: number | "all" | undefined): ListEntry[] {
  return body.flatMap((row) =>
    (typeof column === "number" ? [row.cells[column] ?? ""] : row.cells)
      .filter((value) => value !== "")
      .map((value) => ({ row: row.number, value })),
  );
}

function refused(message: string, layout: ListLayout = { heading: [], columns: [] }): ListReading {
  return { status: "refused", message, layout };
}

/** Reads ids as people paste or save them. Values stay text, exactly as typed: `007` is not `7`. */
export function readList(text: string, choices: ListChoices = {}): ListReading {
  if (text.length > LIMITS.managementBodyBytes)
    return refused("This is too long. Keep only the column of ids.");
  if (/^\s*(?:\[\s*)?\{\s*"/.test(text))
    return refused("This is JSON with objects in it. Give only the ids, one on each line.");
  const { rows, surelyTable, unclosedQuoteRow } = readGrid(text);
  if (unclosedQuoteRow !== null)
    return refused(`Row ${unclosedQuoteRow}: a quote opens, but does not close at the end of its value.`);

  const heading = findHeading(rows);
  const skipHeading = choices.skipHeading ?? (heading.certain ? true : undefined);
  const skipped = skipHeading === false ? [] : rows.slice(0, heading.rows);
  const header = skipped.at(-1);
  // Files that were joined together repeat their header.
  const headerText = header?.cells.join("\n");
  const body = rows.slice(skipped.length).filter(({ cells }) => !header || cells.join("\n") !== headerText);

  const columns = columnsOf(body, header);
  const namesColumns = header !== undefined && (heading.certain || filledCells(header).length > 1);
  const isTable =
    surelyTable ||
    namesColumns ||
    mostlyEqual(
      body.map(({ cells }) => cells.length),
      1,
    );
  const column = columns.length === 0 ? "all" : (choices.column ?? (isTable ? undefined : "all"));
  const layout = {
    heading: rows.slice(0, heading.rows).map((row) => filledCells(row).join(", ")),
    columns,
    skipHeading,
    column,
  };
  if (skipHeading === undefined)
    return { status: "question", message: "Is the top of the list a heading?", layout };
  if (column === undefined) return { status: "question", message: "Which column holds the values?", layout };

  const entries = entriesOf(body, column);
  const problem = findProblem(entries);
  if (problem) return refused(problem, layout);
  const values = [...new Set(entries.map(({ value }) => value))];
  if (values.length === 0) return refused("There are no values in this list.", layout);
  if (values.length > LIMITS.listLength) {
    const most = formatCount(LIMITS.listLength);
    return refused(
      `This list has ${formatCount(values.length)} values; a list holds at most ${most}.`,
      layout,
    );
  }
  return {
    status: "ready",
    values,
    duplicates: entries.length - values.length,
    warnings: findWarnings(entries),
    layout,
  };
}
