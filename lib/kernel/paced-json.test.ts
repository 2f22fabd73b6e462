import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeJson } from "./paced-json";

test("writes what JSON.stringify writes", async () => {
  const values = fc.record({ list: fc.array(fc.anything()), rest: fc.anything({ withDate: true }) });
  await fc.assert(
    fc.asyncProperty(values, async (value) => String(await encodeJson(value)) === JSON.stringify(value)),
    { seed: 1 },
  );
});

test("keeps a long text whole, wherever it is cut", async () => {
  const text = `x${"😀".repeat(200_000)}"\n`;
  expect(JSON.parse(String(await encodeJson({ text })))).toEqual({ text });
});
