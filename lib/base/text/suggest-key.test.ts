import fc from "fast-check";
import { expect, test } from "vitest";
import { keySchema } from "../schema/common";
import { suggestKey } from "./suggest-key";

test.each([
  ["  New checkout (EU) ", "new-checkout-eu"],
  ["Café's größe", "cafes-grosse"],
  ["新しい", ""],
])("%s", (name, key) => expect(suggestKey(name)).toBe(key));

test("a suggestion is a valid key, or nothing", () => {
  fc.assert(
    fc.property(
      fc.string({ maxLength: 400, size: "max" }),
      (name) => suggestKey(name) === "" || keySchema.safeParse(suggestKey(name)).success,
    ),
    { seed: 1 },
  );
});
