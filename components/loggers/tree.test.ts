import { expect, it } from "vitest";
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
