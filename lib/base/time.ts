export const SECOND_MS = 1_000;
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

export const MINUTE_SECONDS = 60;
export const HOUR_SECONDS = 3_600;
export const DAY_SECONDS = 86_400;

/** A row as a view carries it: each `Date` is ISO 8601 text. */
export type WithIsoTimes<Row> = { [Field in keyof Row]: DateAsText<Row[Field]> };
type DateAsText<Value> = Value extends Date ? string : Value;

/** Looks at the row's own fields only. */
export function withIsoTimes<Row extends object>(row: Row): WithIsoTimes<Row> {
  const fields = Object.entries(row).map(([field, value]) => [
    field,
    value instanceof Date ? value.toISOString() : value,
  ]);
  return Object.fromEntries(fields) as WithIsoTimes<Row>;
}
