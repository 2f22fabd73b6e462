import Papa from "papaparse";
import { expect, test } from "vitest";
import { csvLine } from "./csv";

test.each(["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", "ok;=1+1", 'ok;"=1', "ok\n=1+1"])(
  "%j starts no formula, whatever a spreadsheet splits at",
  (cell) => {
    const line = csvLine(["first", cell]);
    const formulas = line.split(/[,;\t\r\n]/).filter((part) => /^[\s"]*[=+\-@＝]/.test(part));
    expect(formulas).toEqual([]);
  },
);

test("ordinary text reads back as it was", () => {
  const cells = ['She said "no", twice', "two\nlines", "new-checkout", "ops@example.com", "größer 🙂", ""];
  expect(Papa.parse(csvLine(cells).trimEnd(), { delimiter: ",", newline: "\r\n" }).data).toEqual([cells]);
});
