import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "@/lib/base/limits";
import { rateLimiter } from "@/lib/http/router/rate-limit";
import { write } from "@/lib/kernel/write/write";
import { apiClient, type ApiClient } from "@/test/support/api-client";
import { openSdkStream } from "@/test/support/event-stream";
import { startTestServer, type TestServer } from "@/test/support/server";
import { sdkStreams } from "../stream";

let server: TestServer;
let sdkKey: string;
let sdk: ApiClient;

const bootstrap = (headers?: Record<string, string>) => sdk.get("feature-flags/bootstrap", headers);
const toggle = (environment: string) => server.api.act("feature-flags/checkout", "toggle", { environment });

beforeAll(async () => {
  server = await startTestServer();
  sdkKey = await server.sdkKey();
  sdk = apiClient(server.url, sdkKey);
  await server.api.create("feature-flags", "feature_flag", {
    key: "checkout",
    flag_type: "boolean",
    owner: "operator-only",
    description: "operator-only",
  });
  await server.api.create("feature-flags", "feature_flag", {
    key: "limit",
    flag_type: "numeric",
    variants: [
      { key: "low", value: 5 },
      { key: "high", value: 50 },
    ],
    default_variant_key: "low",
    environments: {
      production: {
        enabled: true,
        rules: [
          {
            id: "vip",
            priority: 1,
            description: "operator-only",
            variantKey: "high",
            conditions: [{ attribute: "id", operator: "eq", value: "42" }],
          },
          {
            id: "anyone",
            variantWeights: [
              { variantKey: "high", weight: 1 },
              { variantKey: "low", weight: 1 },
            ],
          },
        ],
      },
    },
  });
});
afterAll(() => server.close());

describe("bootstrap", () => {
  test("serves the key's environment whatever the request says, and nothing meant for operators", async () => {
    const { body } = await sdk.get("feature-flags/bootstrap?environment=staging");
    expect(body).toMatchObject({ environment: "production", flags: [{ key: "checkout" }, { key: "limit" }] });
    expect(JSON.stringify(body)).not.toContain("operator-only");
  });

  test.for(["TAG", "W/TAG", '"other", TAG', "*"])("answers If-None-Match: %s with 304", async (header) => {
    const etag = (await bootstrap()).headers.get("etag")!;
    expect(await bootstrap({ "if-none-match": header.replace("TAG", etag) })).toMatchObject({
      status: 304,
      body: "",
    });
  });

  test("has a version that follows the content alone", async () => {
    const first = (await bootstrap()).body;
    await toggle("staging");
    expect((await bootstrap()).body).toMatchObject({ version: first.version, revision: first.revision + 1 });
    await toggle("production");
    expect((await bootstrap({ "if-none-match": `"${first.version}"` })).status).toBe(200);
    await toggle("production");
    expect((await bootstrap()).body.version).toBe(first.version);
  });

  test("compresses only for those who accept it", async () => {
    const [plain, compressed] = await Promise.all(
      ["gzip;q=0", "br, gzip"].map((value) => bootstrap({ "accept-encoding": value })),
    );
    expect([plain, compressed].map(({ headers }) => headers.get("content-encoding"))).toEqual([null, "gzip"]);
    expect(compressed.body).toEqual(plain.body);
  });
});

describe("remote evaluation", () => {
  test("gives a number as a number, and says which flags are missing", async () => {
    const { body } = await sdk.post("feature-flags/evaluate", {
      flag_keys: ["limit", "constructor"],
      context: { id: 42 },
    });
    expect(body.results).toEqual({
      limit: { flag_key: "limit", variant_key: "high", value: 50, reason: "matched_rule", rule_id: "vip" },
      constructor: {
        flag_key: "constructor",
        variant_key: null,
        value: null,
        reason: "missing",
        rule_id: null,
      },
    });
  });

  test("evaluates every flag by default, and buckets by the distinct id", async () => {
    expect((await sdk.post("feature-flags/evaluate", {})).body.results).toMatchObject({
      checkout: { reason: "disabled" },
      limit: { reason: "default" },
    });
    expect((await sdk.post("feature-flags/evaluate", { distinct_id: "u1" })).body.results.limit.rule_id).toBe(
      "anyone",
    );
  });

  test("gives log levels with their source", async () => {
    await write(server.as("editor"), (change) =>
      change.put("logger", { key: "app", environments: { production: { level: "ERROR" } } }),
    );
    const { body } = await sdk.post("log-levels/evaluate", { loggers: ["App/Payments", "other"] });
    expect(body.results).toMatchObject({
      "App/Payments": { level: "ERROR", source: { key: "app" } },
      other: { level: "INFO" },
    });
  });

  test("reads a body that was saved on Windows", async () => {
    const body = Buffer.from('\uFEFF{"flag_keys":\r\n["limit"]}', "utf16le");
    expect(Object.keys((await sdk.post("feature-flags/evaluate", body)).body.results)).toEqual(["limit"]);
  });
});

describe("refusals", () => {
  test.for([
    ["{", 400, "not valid JSON"],
    ['{"context": []}', 400, "A context is a JSON object"],
    ["[".repeat(100_000), 400, "nest at most 64"],
    [JSON.stringify({ flag_keys: Array(LIMITS.keysPerEvaluation + 1).fill("a") }), 400, "at most 10000"],
    [JSON.stringify({ context: { a: "x".repeat(LIMITS.runtimeBodyBytes) } }), 413, "limit of 1 MiB"],
  ] as const)("a bad body is refused with its cause (%#)", async ([body, status, detail]) => {
    const response = await sdk.post("feature-flags/evaluate", body);
    expect(response).toMatchObject({
      status,
      body: { errors: [{ status: String(status), detail: expect.stringContaining(detail) }] },
    });
  });

  test("unknown paths, methods and escapes get the same error document", async () => {
    const responses = [
      await sdk.get("nothing"),
      await sdk.request("PATCH", "feature-flags/limit"),
      await server.api.get("segments/%E0"),
    ];
    expect(responses.map(({ body }) => body.errors[0].status)).toEqual(["404", "405", "400"]);
  });

  test("a key past its rate gets 429, and other keys do not", async () => {
    const hurried = apiClient(server.url, await server.apiKey("viewer"));
    const { id } = (await server.api.get("api-keys")).body.data.find(
      (key) => key.attributes.role === "viewer",
    );
    // Spends the burst at a moment in the future, so that nothing refills before the request.
    const later = performance.now() + 600_000;
    const spend = () => rateLimiter(server.runtime)(id, "management", later);
    for (let i = 0; i < LIMITS.managementRequestsPerSecond * 10; i++) spend();
    expect(spend).toThrow("500 such requests a second");

    const refused = await hurried.get("segments");
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "1"]);
    expect((await server.api.get("segments")).status).toBe(200);
  });
});

describe("the stream", () => {
  test("sends the snapshot, and then only what changed in its environment", async () => {
    const stream = await openSdkStream(server.url, sdkKey);
    await toggle("staging");
    await toggle("production");
    await expect.poll(() => stream.named("patch")).toHaveLength(1);
    const [patch] = stream.named("patch");
    expect(patch).toMatchObject({
      baseVersion: stream.named("snapshot")[0].version,
      version: (await bootstrap()).body.version,
    });
    expect(patch.put).toEqual({ flags: [expect.objectContaining({ key: "checkout", enabled: true })] });
    stream.close();
  });

  test("spares the snapshot for an SDK that has it", async () => {
    const { version } = (await bootstrap()).body;
    const stream = await openSdkStream(server.url, sdkKey, { "x-dimmer-version": version });
    await expect.poll(() => stream.events[0]).toMatchObject({ name: "heartbeat", data: { version } });
    stream.close();
  });

  test("drops a client that never reads, and goes on serving one that does", async () => {
    const key = await server.sdkKey("development");
    await server.api.create("segments", "segment", { key: "big" });
    const rules = [{ level: "DEBUG", conditions: [{ operator: "in_cohort", value: "big" }] }];
    await server.api.replace("loggers/app", "logger", { environments: { development: { rules } } });
    const [stalled, reading] = [await openSdkStream(server.url, key), await openSdkStream(server.url, key)];
    stalled.response.pause();
    const open = sdkStreams(server.scope).get("development")!;
    let changes = 0;
    // The kernel's buffers take some megabytes before the server holds any.
    while (open.size === 2 && changes < 60) {
      const value = Array.from({ length: 500 }, (_, i) => `${changes}-${i}-`.padEnd(1000, "x"));
      await write(server.as("editor"), (change) =>
        change.put("segment", { key: "big", conditions: [{ attribute: "id", operator: "in", value }] }),
      );
      await expect.poll(() => reading.named("patch").length).toBe(++changes);
    }
    expect(open.size).toBe(1);
    expect(reading.response.destroyed).toBe(false);
    for (const stream of [stalled, reading]) stream.close();
  });
});

test.for([
  ["GET", "bootstrap", undefined, "version"],
  ["POST", "evaluate", '{"flag_keys": ["checkout"]}', "results.checkout"],
])(
  "a %s that offers an upgrade to h2c, as Java's client does, is answered",
  async ([method, path, body, field]) => {
    const headers = {
      authorization: `Bearer ${sdkKey}`,
      connection: "Upgrade, HTTP2-Settings",
      upgrade: "h2c",
    };
    const sent = request(`${server.url}/api/v1/feature-flags/${path}`, { method, headers }).end(body);
    const [response] = await once(sent, "response");
    expect(await json(response)).toHaveProperty(field!);
  },
);
