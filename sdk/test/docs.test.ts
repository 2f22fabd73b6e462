import { readFileSync } from "node:fs";
import { cp, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { signContext } from "@dimmer/sdk";
import { transformSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, useInstalledSdk } from "./support/installed";
import { useServer } from "./support/live";

const live = useServer();
const OPENFEATURE = ["server-sdk", "web-sdk", "ofrep-provider", "ofrep-web-provider"];
const project = useInstalledSdk({
  libraries: [
    "pino",
    "zod",
    "flags",
    "react",
    "react-dom",
    ...OPENFEATURE.map((name) => `@openfeature/${name}`),
  ],
});
const forBrowsers = { DIMMER_CLIENT_KEY: "", DIMMER_SIGNING_SECRET: "" };
const variables = () => ({ DIMMER_URL: live.server.url, DIMMER_SDK_KEY: live.sdkKey, ...forBrowsers });

beforeAll(async () => {
  const rules = [
    { id: "pro", variantKey: "on", conditions: [{ attribute: "user.plan", operator: "eq", value: "pro" }] },
  ];
  await live.newFlag({ defaultVariantKey: null, rules }, { key: "new-checkout", client_visible: true });
  forBrowsers.DIMMER_CLIENT_KEY = await live.server.clientKey();
  const signing = await live.server.api.create("signing-secrets", "signing_secret", {
    environment: "production",
  });
  forBrowsers.DIMMER_SIGNING_SECRET = signing.attributes.secret;
  await live.newConstant("theme", "string", "dark");
  await live.newConstant("page-size", "numeric", 50);
  await live.newConstant("upstream-timeout", "duration", "PT2S");
  await live.newConstant("retry-policy", "json", { attempts: 3 });
  await mkdir(join(project.folder, "flags"));
  await writeFile(join(project.folder, "flags/production.json"), JSON.stringify(await live.bootstrap()));
});

/** A page's example as a program. Each `expression; // => value` in it becomes an assertion. */
function programOf(example: string) {
  const fromBackend = {
    url: live.server.url,
    clientKey: forBrowsers.DIMMER_CLIENT_KEY,
    signedContext: signContext({ user: { plan: "pro" } }, { secret: forBrowsers.DIMMER_SIGNING_SECRET }),
  };
  const program = [
    `import assert from "node:assert/strict";`,
    `Object.assign(globalThis, ${JSON.stringify(fromBackend)});`,
    `process.chdir(${JSON.stringify(project.folder)});`,
    /import {.*createClient.*}/.test(example) ? "" : `import { createClient } from "@dimmer/sdk";`,
    /create(Test)?Client\(/.test(example) ? "" : "const dimmer = createClient(); await dimmer.initialize();",
    example.replace(/^(.*); \/\/ => (.*)$/gm, "assert.deepEqual($1, $2);"),
  ].join("\n");
  return transformSync(program, { loader: "jsx", jsx: "automatic" }).code;
}

const PAGES = [
  "docs/sdk.md",
  "docs/sdk-reliability.md",
  "docs/serverless.md",
  "docs/ecosystem.md",
  "docs/browser.md",
  "sdk/README.md",
];

describe.each(PAGES)("the code in %s", (page) => {
  const examples = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(?:jsx?|ts)\n(.*?)^```/gms)];
  test.each(examples.map(([, code], index) => [index + 1, code!]))(
    "runs: example %i",
    async (_number, code) => {
      expect(await project.run(programOf(code), variables())).toMatchObject({ code: 0, stderr: "" });
    },
  );
});

test("the example service follows a flag and a level, and stops cleanly", async () => {
  await cp(join(ROOT, "examples/service"), join(project.folder, "service"), {
    recursive: true,
    filter: (path) => !path.endsWith("node_modules"),
  });
  const service = await project.start(`import "./service/index.mjs";`, {
    ...variables(),
    REQUEST_INTERVAL_MS: "20",
  });
  const line = (fields: object) => expect.poll(service.lines).toContainEqual(expect.objectContaining(fields));
  await line({
    msg: "request handled",
    user: "u2",
    flags: expect.objectContaining({ "new-checkout": true }),
  });

  await live.server.api.act("feature-flags/new-checkout", "kill", { environment: "production" });
  await line({
    msg: "flag changed",
    flag: "new-checkout",
    values: { false: 24 },
    reasons: { kill_switch: 24 },
  });

  expect(service.lines().filter(({ level }) => level === "debug")).toEqual([]);
  await live.server.api.replace("loggers/app", "logger", { level: "DEBUG" });
  await line({ name: "app.payments", level: "debug" });
  expect(
    service.lines().filter(({ name, level }) => name === "sqlalchemy.engine" && level === "debug"),
  ).toEqual([]);
  expect([await service.stop(), service.printed.stderr]).toEqual([0, ""]);
});
