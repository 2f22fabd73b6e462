import { expect, test } from "vitest";
import { HIGHEST_PAGE, pageInUrl, pageOfList } from "./paging";

test.for([
  [1, ["a", "b"]],
  [2, ["c"]],
  [3, []],
] as const)("page %i of a list", ([page, items]) => {
  expect(pageOfList(["a", "b", "c"], { page, pageSize: 2 })).toEqual({ items, total: 3, page, pageSize: 2 });
});

test("whatever stands in an address names a page that a query accepts", () => {
  const asked = [undefined, null, "", "0", "-2", "1.5", "two", "7", "99999999999"];
  expect(asked.map(pageInUrl)).toEqual([1, 1, 1, 1, 1, 1, 1, 7, HIGHEST_PAGE]);
});
