import { runInNewContext } from "node:vm";
import { createClient } from "@dimmer/sdk";
import { expect, test } from "vitest";
import { FLAG_TYPES } from "@/lib/engine/snapshot/variant-value";
import { flagSchema } from "@/lib/features/flags/model/flag";
import { KINDS } from "@/lib/features/kinds";
import { projectDocument } from "@/lib/kernel/model/project";
import { engineOf } from "@/test/engine/builders";
import { sdkSnippet } from "./snippets";

const VALUES = {
  boolean: true,
  string: 'a "b"',
  multivariate: "b",
  numeric: 1.5,
  json: { a: 1 },
  duration: "PT2S",
  string_list: ["a"],
};

test.each(FLAG_TYPES)("the snippet reads a %s flag through the SDK", (type) => {
  const flag = flagSchema.parse({
    key: "2fa.new_way-",
    type,
    variants: [{ key: "a", value: VALUES[type] }],
    defaultVariantKey: "a",
  });
  const content = engineOf({ flags: [projectDocument(KINDS, "flag", flag, "production")!] }).content();
  const dimmer = createClient({ snapshot: { ...content, version: "v", epoch: "e", revision: 1 } as any });
  const code = sdkSnippet(flag, "http://example.com").split("await dimmer.initialize();")[1];
  expect(runInNewContext(`${code}\n_2faNewWayFlag.evaluate({})`, { dimmer })).toMatchObject({
    variantKey: "a",
    value: type === "duration" ? 2000 : VALUES[type],
  });
});
