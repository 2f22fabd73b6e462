import { expect, it } from "vitest";
import { withAncestors } from "@/components/changes/impact/levels-model";
import { buildTree, visibleRows, type TreeRow } from "./tree";

const outline = (rows: TreeRow[]) => rows.map(({ name, depth }) => "  ".repeat(depth) + name);
const NAMES = [
  "app-two",
  "app.payments.stripe",
  "app",
  "com.example.b",
  "com.example.a",
  "sql.engine",
  "root",
];

it("nests by dots, and adds a row only where names part", () => {
  expect(outline(buildTree(NAMES))).toEqual([
    "root",
    "app",
    "  app.payments.stripe",
    "app-two",
    "com.example",
    "  com.example.a",
    "  com.example.b",
    "sql.engine",
  ]);
});

it("hides what stands under a collapsed row", () => {
  const rows = visibleRows(buildTree(NAMES), new Set(["app", "com.example"]));
  expect(outline(rows)).toEqual(["root", "app", "app-two", "com.example", "sql.engine"]);
});

it("keeps names with empty parts", () => {
  expect(buildTree([".a", "a.", "a..b"]).map(({ name }) => name)).toEqual(["root", ".a", "a.", "a..b"]);
});

it("puts names that are joined by :: under their first part, spelled as they were reported", () => {
  expect(
    buildTree(["mail..queue", "mail..smtp"])
      .map(({ name, parent }) => [name, parent])
      .slice(1),
  ).toEqual([
    ["mail", null],
    ["mail..queue", "mail"],
    ["mail..smtp", "mail"],
  ]);
  const spelled = (reported: string[]) =>
    withAncestors([["mail..queue", "Mail::Queue"]], new Set(reported)).get("mail");
  expect([spelled([]), spelled(["mail"])]).toEqual(["Mail", undefined]);
});
