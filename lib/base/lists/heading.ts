import type { Row } from "./cells";

const MOST_HEADING_ROWS = 10;
const SAMPLE_ROWS = 200;
const ENTITY =
  "user|account|customer|member|org|organi[sz]ation|company|tenant|team|device|distinct|targeting|external|client";
const FIELD = "ids?|keys?|u?uids?|guids?|identifiers?|e-?mails?(?:[ _]?address(?:es)?)?|names?|numbers?";
const COLUMN_NAME = new RegExp(`^(?:(?:(?:${ENTITY})[ ._-]?)?(?:${FIELD})|[a-z]+[ ._]ids?):?$`, "i");

/** What ids of one sort have in common, and words do not. */
const ID_SHAPES = [/^[\d.,-]+$/, /@/, /\d/];

/** How many leading rows are titles or column names. */
export interface Heading {
  rows: number;
  /** False when they might also be values, so that the user has to say. */
  certain: boolean;
}

export function filledCells({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== "");
}

/** Whether `row` breaks a pattern that every row of `body` keeps in some column. */
function standsOut(row: Row, body: readonly Row[]): boolean {
  if (body.length < 2) return false;
  return row.cells.some((cell, column) => {
    const below = body.map(({ cells }) => cells[column] ?? "").filter(Boolean);
    if (cell === "" || below.length < 2) return false;
    if (/\s/.test(cell) && !below.some((value) => /\s/.test(value))) return true;
    return (
      /\p{L}/u.test(cell) &&
      ID_SHAPES.some((shape) => !shape.test(cell) && below.every((value) => shape.test(value)))
    );
  });
}

function namesAColumn({ cells }: Row): boolean {
  return cells.some((cell) => COLUMN_NAME.test(cell));
}

function looksLikeTitle(row: Row): boolean {
  return filledCells(row).some((cell) => /\s|^#|:$/.test(cell));
}

export function findHeading(rows: readonly Row[]): Heading {
  // The export of an empty table, unless the values really are words such as "email".
  if (rows.length === 1 && rows.some(namesAColumn)) return { rows: 1, certain: false };
  const top = rows.slice(0, Math.min(MOST_HEADING_ROWS, rows.length - 1));
  const header = top.findIndex(namesAColumn);
  if (header >= 0) {
    const above = top.slice(0, header);
    const width = filledCells(top[header] as Row).length;
    const titles = above.every((row) => looksLikeTitle(row) || filledCells(row).length < width);
    return { rows: header + 1, certain: titles };
  }
  // The last of the odd rows ends the heading: a title may stand above a header that is odd too.
  const odd = top.slice(0, 3).findLastIndex((row, i) => standsOut(row, rows.slice(i + 1, SAMPLE_ROWS)));
  return { rows: odd + 1, certain: odd < 0 };
}
