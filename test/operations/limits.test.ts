import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "@/lib/base/limits";

const UNITS = { "": 1, KiB: 2 ** 10, MiB: 2 ** 20, days: 24 * 3600 };

test("docs/limits.md states every limit as it is", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/\| ([\d,]+) ?(KiB|MiB|days|) *\|[^|]*\| `(\w+)`/g)];
  const stated = rows.map(([, number, unit, name]) => [
    name,
    Number(number.replaceAll(",", "")) * UNITS[unit],
  ]);
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});
