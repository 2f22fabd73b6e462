import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contextsFromFragment, evaluatorLink } from "@/components/links/evaluator";
import { contextFromRows, contextName, readJsonContext, toRows } from "./context-text";

const rows = (...pairs: [string, string][]) => pairs.map(([attribute, text]) => ({ attribute, text }));

describe("fields", () => {
  test.each([
    ["42", 42],
    [" pro ", "pro"],
    ["007", "007"],
    ["1.10", "1.10"],
    ["12345678901234567890", "12345678901234567890"],
    ["true", true],
    ['"42"', "42"],
    ['["a", 1]', ["a", 1]],
    ["[draft", "[draft"],
  ])("%j reads as %j", (text, value) =>
    expect(contextFromRows(rows(["user.a", text]))).toEqual({ context: { user: { a: value } } }),
  );

  test("an unfinished row is a missing attribute", () => {
    expect(contextFromRows(rows(["user.plan", ""], ["", "x"]))).toEqual({ context: {} });
  });

  test.each([
    [rows(["a", "1"], ["a", "2"]), /a is given twice/],
    [rows(["user.key", "1"], ["user", "2"]), /user cannot have a value and also hold user.key/],
    [rows(["__proto__.a", "1"]), /__proto__/],
    [rows(["a", "x".repeat(20_000)]), /at most 16 KiB/],
  ])("a fault is named (%#)", (given, error) => expect(contextFromRows(given).error).toMatch(error));

  test("a context survives the trip through the form", () => {
    const name = fc.constantFrom("a", "b", "key");
    const leaf = fc.oneof(
      fc.string(),
      fc.integer(),
      fc.integer().map(String),
      fc.constantFrom(true, "true", null, "", " x", []),
    );
    const context = fc.dictionary(
      name,
      fc.oneof(leaf, fc.dictionary(fc.oneof(name, fc.constant("x.y")), leaf)),
    );
    fc.assert(
      fc.property(context, (given) => void expect(contextFromRows(toRows(given)).context).toEqual(given)),
      { seed: 1, numRuns: 500 },
    );
  });
});

test("pasted JSON may have a byte-order mark and CRLF, and a fault is named", () => {
  expect(readJsonContext('\uFEFF{\r\n"a": 1\r\n}\r\n')).toEqual({ context: { a: 1 } });
  expect(readJsonContext("{“a”: 1}").error).toMatch(/straight quotes/);
  expect(readJsonContext("[1]").error).toMatch(/is a JSON object/);
});

test("a context is named by its id, or by its first entity", () => {
  expect([{ user: { key: 7 } }, { account: { key: "acme" } }, { plan: "pro" }].map(contextName)).toEqual([
    "7",
    "acme",
    null,
  ]);
});

test("a link carries its contexts in the fragment, and one that is cut short is noticed", () => {
  const contexts = [{ user: { key: "a&b#c%", name: "Zoë 😀" } }];
  const { search, hash } = new URL(
    evaluatorLink({ environment: "staging", contexts, logger: "a.b" }),
    "http://localhost",
  );
  expect(search).toBe("?env=staging&logger=a.b&tab=loggers");
  expect(contextsFromFragment(hash)).toEqual(contexts);
  expect(contextsFromFragment(hash.slice(0, -5))).toBeNull();
  expect(contextsFromFragment("#content")).toEqual([]);
});
