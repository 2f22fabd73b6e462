import { expect, test } from "vitest";
import { addFlag, FLAGS, useOfrep, VISIBLE } from "./support";

const live = useOfrep();

/** A flag's value as it is written in the answers of both routes, to both types of key. */
async function written(key: string) {
  const values = new Set<string | undefined>();
  for (const secret of [live.sdkKey, live.clientKey]) {
    for (const path of [FLAGS, `${FLAGS}/${key}`]) {
      const headers = { authorization: `Bearer ${secret}`, "content-type": "application/json" };
      const answer = await fetch(live.server.url + path, { method: "POST", headers, body: '{"context":{}}' });
      values.add(new RegExp(`"key":"${key}","value":(.*?),"reason"`).exec(await answer.text())?.[1]);
    }
  }
  return [...values];
}

test.each([
  ["rate", "numeric", [0, 0.25], ["0.0", "0.25"]],
  ["offset", "numeric", [1.5, -3], ["1.5", "-3.0"]],
  ["huge", "numeric", [1e21, 1e-7], ["1e+21", "1e-7"]],
  ["count", "numeric", [0, 25], ["0", "25"]],
  ["json-number", "json", [1, 0.5], ["1.0", "0.5"]],
  ["json-object", "json", [{ n: 1 }, 0.5], ['{"n":1}', "0.5"]],
])("%s: all of a flag's numbers are floats if one has a fraction", async (key, flag_type, values, texts) => {
  const variants = values.map((value, index) => ({ key: index === 0 ? "safe" : "live", value }));
  const attributes = { flag_type, variants, default_variant_key: "safe", ...VISIBLE };
  await addFlag(live.server, key, { defaultVariantKey: "live" }, attributes);
  expect(await written(key)).toEqual([texts[1]]);
  await live.server.api.act(`feature-flags/${key}`, "kill", { environment: "production" });
  expect(await written(key)).toEqual([texts[0]]);
});
