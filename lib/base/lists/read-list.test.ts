import { describe, expect, test } from "vitest";
import { listFileText } from "./list-file";
import { readList, type ListChoices } from "./read-list";

function ready(text: string, choices?: ListChoices) {
  const reading = readList(text, choices);
  if (reading.status !== "ready") throw new Error(reading.message);
  return reading;
}

describe("reads without asking", () => {
  test.each<[string, string, string[]]>([
    ["commas and spaces", "a, b", ["a", "b"]],
    ["semicolons", "a; b ;c;", ["a", "b", "c"]],
    ["a spreadsheet's column", "007\r\n\r\n12345678901234567891\r\n", ["007", "12345678901234567891"]],
    ["a spreadsheet's row", "a\tb\tc\r\n", ["a", "b", "c"]],
    ["old Mac line ends", "a\rb\r", ["a", "b"]],
    ["every separator at once", 'u1, u2;u3\n"u4"\n 007 ,u1', ["u1", "u2", "u3", "u4", "007"]],
    ["quotes after spaces", `"a", "b, c" , 'd', “e”, "f""g"`, ["a", "b, c", "d", "e", 'f"g']],
    ["an apostrophe inside", "o'brien@example.com\nb@example.com", ["o'brien@example.com", "b@example.com"]],
    ["trailing commas", "a,\nb,\nc", ["a", "b", "c"]],
    ["invisible characters", "\ufeffa\u00a0\n\u200bb\u200e", ["a", "b"]],
    ["Excel's kept zeros", `="007"\n"=""008"""\n'009`, ["007", "008", "009"]],
    ["Excel's separator line", "sep=;\r\nid;\r\na,b;\r\nc;\r\n", ["a,b", "c"]],
    ["a header", "User ID\n1\n2", ["1", "2"]],
    ["a title above a header", "Beta users, June\n\nemail\na@example.com", ["a@example.com"]],
    ["a repeated header", "id\n1\nid\n2", ["1", "2"]],
    ["a database console's output", " id \n----\n 1\n 2\n", ["1", "2"]],
    ["a JSON array", '[\n  "a",\n  12345678901234567891\n]', ["a", "12345678901234567891"]],
    ["a fenced block", "```csv\nid\n1\n```", ["1"]],
    ["an SQL list", "('a', 'b')", ["a", "b"]],
    ["ids with a bar", "auth0|1\nauth0|2", ["auth0|1", "auth0|2"]],
    ["hexadecimal ids that look like exponents", "12e45\n1E10", ["12e45", "1E10"]],
    ["plain words", "pro\nteam\nfree", ["pro", "team", "free"]],
  ])("%s", (_name, text, values) => expect(ready(text).values).toEqual(values));

  test("counts duplicates, and tells 007 from 7", () => {
    expect(ready("007\n7\n007")).toMatchObject({ values: ["007", "7"], duplicates: 1 });
  });

  test("shows what it left out, and takes it back when told", () => {
    expect(ready("id\n1").layout).toMatchObject({ heading: ["id"], skipHeading: true });
    expect(ready("id\n1", { skipHeading: false }).values).toEqual(["id", "1"]);
  });

  test("100,000 ids, and no more", () => {
    const ids = Array.from({ length: 100_000 }, (_, i) => `u${i}`);
    expect(ready(ids.join("\n")).values).toEqual(ids);
    expect(ready(ids.join(",")).values).toHaveLength(100_000);
    expect(readList([...ids, "u-1"].join("\n"))).toMatchObject({
      status: "refused",
      message: expect.stringContaining("100,001"),
    });
  });
});

describe("asks", () => {
  test.each([
    ["commas", 'name,id\n"Shop, North",007\nDepot,008'],
    ["semicolons with decimal commas", "spend;id\n1,5;007\n2,5;008"],
    ["tabs without a header", "x\t007\ny\t008"],
    ["bars", "plan|id\npro|007\nteam|008"],
    ["a title", "Export\nplan,id\npro,007\nteam,008"],
    ["one row under a header", "plan,id\npro,007\n\n,008"],
  ])("which column, in a table with %s", (_name, text) => {
    const reading = readList(text);
    expect(reading).toMatchObject({ status: "question", message: expect.stringContaining("column") });
    expect(reading.layout.columns[1]!.samples).toEqual(["007", "008"]);
    expect(ready(text, { column: 1 }).values).toEqual(["007", "008"]);
  });

  test.each(["Kundennummer", "Beta testers 2030", "admin"])("whether %s heads a list of numbers", (first) => {
    const text = `${first}\n1001\n1002`;
    expect(readList(text)).toMatchObject({ status: "question", layout: { heading: [first] } });
    expect(ready(text, { skipHeading: true }).values).toEqual(["1001", "1002"]);
    expect(ready(text, { skipHeading: false }).values).toEqual([first, "1001", "1002"]);
  });

  test("about a header with nothing under it", () => {
    expect(readList("name,user_id\n").status).toBe("question");
  });

  test("before dropping values that stand above a column name", () => {
    expect(readList("pro\nteam\nemail\nfree").status).toBe("question");
  });
});

describe("refuses, naming the cause", () => {
  test.each([
    ["id\n1001\n1.23E+15", /Row 3: 1.23E\+15 .*rounded/],
    ["sep=;\nid\n1,23457E+15", /Row 3: .*rounded/],
    ["1001\n#N/A", /Row 2: #N\/A/],
    ['a\n"b\nc', /Row 2: a quote/],
    ["a\nb\ufffd", /could not be read/],
    ["x".repeat(2000), /longer than 1,024/],
    ['[{"id": 1}]', /JSON/],
    [" \n,;\n", /no values/],
  ])("case %#", (text, message) => {
    expect(readList(text)).toMatchObject({ status: "refused", message: expect.stringMatching(message) });
  });

  test("but not for damage in a column that is not used", () => {
    expect(ready("id,card\n1,1.23E+15\n2,#N/A", { column: 0 }).values).toEqual(["1", "2"]);
  });
});

test.each([
  ["1234567890123450000", /zeros/],
  ["1001.0", /formatted/],
  ["u1 u2 u3", /space/],
  ["1\n2\nTotal", /total/],
])("warns of %j", (text, warning) => expect(ready(text).warnings[0]).toMatch(warning));

describe("a file", () => {
  test("in Excel's Unicode text", async () => {
    const file = new Blob([Buffer.from("\ufeffid\r\n007\r\nzoë\r\n", "utf16le")]);
    expect(ready(await listFileText(file)).values).toEqual(["007", "zoë"]);
  });

  test("that is a workbook", async () => {
    await expect(listFileText(new Blob(["PK\x03\x04rest"]))).rejects.toThrow(/Save the sheet as CSV/);
  });
});
