import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/base/time";

const AMOUNT = String.raw`(\d{1,15}(?:[.,]\d{1,9})?)`;
const DURATION = new RegExp(
  `^P(?!$)(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?!$)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
);
const UNIT_MILLISECONDS = [7 * DAY_MS, DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS];

/**
 * Reads an ISO 8601 duration such as `PT1M30S`, to the nearest millisecond, or gives null.
 * Years and months are not accepted, as they have no fixed length.
 */
export function durationToMilliseconds(duration: unknown): number | null {
  const amounts = typeof duration === "string" ? DURATION.exec(duration) : null;
  if (!amounts) return null;
  return Math.round(
    UNIT_MILLISECONDS.reduce(
      (total, unit, index) => total + unit * Number(amounts[index + 1]?.replace(",", ".") ?? 0),
      0,
    ),
  );
}
