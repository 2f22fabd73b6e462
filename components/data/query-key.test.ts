import { expectTypeOf, test } from "vitest";
import type { QueryData, QueryName } from "./query-key";

/** Looks only a few levels down, since types such as `Json` are recursive. */
type HasDate<Value, Depth extends 0[] = []> = Depth["length"] extends 5
  ? false
  : Value extends Date
    ? true
    : Value extends readonly (infer Item)[]
      ? HasDate<Item, [...Depth, 0]>
      : Value extends object
        ? HasDate<Value[keyof Value], [...Depth, 0]>
        : false;

type QueryWithDate = { [Name in QueryName]: true extends HasDate<QueryData<Name>> ? Name : never }[QueryName];

// The type checker runs this test.
test("no query answers with a Date, which would reach the browser as text", () => {
  expectTypeOf<HasDate<{ items: { at: Date | null }[] }>>().toEqualTypeOf<boolean>();
  expectTypeOf<QueryWithDate>().toEqualTypeOf<never>();
});
