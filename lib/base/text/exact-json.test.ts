import fc from "fast-check";
import { expect, test } from "vitest";
import { SEEDED } from "@/test/engine/arbitraries";
import { parseDefinitionsJson, parseExactJson, stringifyExactJson } from "./exact-json";

test.each([
  ["1234567890123456789", "1234567890123456789"],
  [
    "[-9007199254740993,9007199254740991,\n9007199254740992]",
    ["-9007199254740993", 2 ** 53 - 1, "9007199254740992"],
  ],
  ["[0.1234567890123456789, 1234567890123456789e-19]", [0.12345678901234568, 0.12345678901234568]],
  [
    String.raw`{"a\\": 1234567890123456789, "b": "\" 1234567890123456789"}`,
    { "a\\": "1234567890123456789", b: '" 1234567890123456789' },
  ],
])("%s keeps its digits", (text, value) => expect(parseExactJson(text)).toEqual(value));

test("what is not JSON is not repaired by the quotes", () => {
  for (const text of ["{ 1234567890123456789: 1}", "[01234567890123456789]", '[1234567890123456789, "'])
    expect(() => parseExactJson(text)).toThrow(SyntaxError);
});

test("any value comes back as it was written, and a BigInt as its digits", () => {
  fc.assert(
    fc.property(
      fc.jsonValue(),
      fc.bigInt(),
      fc.double({ min: 2 ** 53, max: 1e22, noNaN: true }),
      (value, id, rounded) => {
        expect(parseExactJson(stringifyExactJson([value, id, rounded]))).toEqual([
          JSON.parse(JSON.stringify(value)),
          String(id),
          rounded,
        ]);
      },
    ),
    SEEDED,
  );
});

test("a variant's number stays a number, and is refused if it would change", () => {
  const flag = (value: string) => `{"variants": [{"value": ${value}}], "ids": [10000000000000000000]}`;
  expect(parseDefinitionsJson(flag("10000000000000000000"))).toEqual({
    variants: [{ value: 1e19 }],
    ids: ["10000000000000000000"],
  });
  expect(() => parseDefinitionsJson(flag('{"id": 1234567890123456789}'))).toThrow(/Put it in quotes/);
});
