import { createHmac } from "node:crypto";
import { createClient, signContext } from "@dimmer/sdk";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { keyring } from "@/lib/features/access/keys/keyring";
import { rateLimiter } from "@/lib/http/router/rate-limit";
import { apiClient } from "@/test/support/api-client";
import { addFlag, newSigningSecret, ofrepClient, onWhen, useOfrep, VISIBLE } from "./support";

const live = useOfrep();
const PRO = { user: { key: "u1", plan: "pro" } };
const IDS = Array.from({ length: 20 }, (_, i) => `visitor-${i}`);
let secret: string;

beforeAll(async () => {
  const { server } = live;
  secret = await newSigningSecret(server);
  await addFlag(server, "pro", onWhen("user.plan", "eq", "pro"), VISIBLE);
  await addFlag(
    server,
    "half",
    { rules: [{ id: "ramp", variantKey: "on", rolloutPercentage: 50 }] },
    VISIBLE,
  );
  await addFlag(server, "hidden", { defaultVariantKey: "on" });
  for (const attribute of ["user.key", "distinctId", "targetingKey"])
    await addFlag(server, `by-${attribute.toLowerCase()}`, onWhen(attribute, "is_set"), VISIBLE);
  await addFlag(server, "by-service", onWhen("service.key", "is_set"), VISIBLE);
});
afterEach(() => void vi.useRealTimers());

async function valuesFor(context: object) {
  const { flags } = (await live.browser.all(context)).body;
  return Object.fromEntries(flags.map(({ key, value }: any) => [key, value]));
}

/** A JWT as another language's library would write it. */
function jwt(claims: unknown, header: object = { typ: "JWT", alg: "HS256" }, key = secret) {
  const message = [header, claims]
    .map((part) => Buffer.from(JSON.stringify(part, null, 1)).toString("base64url"))
    .join(".");
  return `${message}.${createHmac("sha256", key).update(message).digest("base64url")}`;
}
const inAnHour = () => Date.now() / 1000 + 3600;

describe("what a client key sees", () => {
  test("a hidden flag looks like a missing one", async () => {
    const answerFor = async () => {
      const { status, body } = await live.browser.one("maybe");
      return [status, body, (await live.browser.all()).headers.get("etag")];
    };
    const missing = await answerFor();
    await addFlag(live.server, "maybe");
    expect(await answerFor()).toEqual(missing);
    expect(missing[0]).toBe(404);
  });

  test("no rule, rule id or snapshot", async () => {
    const context = { signedContext: signContext(PRO, { secret }) };
    const answer = { key: "pro", value: true, reason: "TARGETING_MATCH", variant: "on" };
    expect((await live.browser.one("pro", context)).body).toEqual(answer);
    expect(JSON.stringify((await live.browser.all(context)).body)).not.toMatch(/secret-rule|ramp|hidden/);
    const { get, post } = apiClient(live.server.url, live.clientKey);
    const others = [
      get("feature-flags/bootstrap"),
      get("stream"),
      post("feature-flags/evaluate", {}),
      get("signing-secrets"),
    ];
    expect((await Promise.all(others)).map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  });

  test("it is rate limited, and an SDK key is not", async () => {
    const { runtime, url } = live.server;
    const statusWhenSpent = async (key: string) => {
      // Spent at a time that is yet to come, so that no token returns during the test.
      const later = performance.now() + 3_600_000;
      const { id } = keyring(runtime).authenticate(key)!;
      expect(() => Array.from({ length: 1e6 }, () => rateLimiter(runtime)(id, "client", later))).toThrow();
      const { status, headers } = await ofrepClient(url, key).all();
      return [status, headers.get("retry-after")];
    };
    expect(await statusWhenSpent(await live.server.clientKey())).toEqual([429, "1"]);
    expect(await statusWhenSpent(await live.server.sdkKey())).toEqual([200, null]);
  });
});

describe("an unsigned context", () => {
  test("satisfies no condition", async () => {
    const { half, ...conditional } = await valuesFor({
      targetingKey: "u1",
      distinctId: "u1",
      "user.plan": "pro",
      service: { key: "a" },
      ...PRO,
    });
    expect(Object.values(conditional)).toEqual([false, false, false, false, false]);
  });

  test("buckets by its targeting key, as a service's does", async () => {
    const halves = (client: typeof live.browser) =>
      Promise.all(IDS.map((targetingKey) => client.value("half", { targetingKey })));
    const values = await halves(live.browser);
    expect(values).toEqual(await halves(live.service));
    expect(new Set(values).size).toBe(2);
  });
});

describe("a signed context", () => {
  test("counts, whichever library signed it", async () => {
    for (const signedContext of [
      signContext(PRO, { secret }),
      jwt({ iat: 1, nbf: 1, exp: inAnHour(), context: PRO }),
    ])
      expect(await valuesFor({ signedContext })).toMatchObject({ pro: true, "by-user.key": true });
  });

  test("silences the unsigned id, even if it has no id itself", async () => {
    for (const context of [PRO, { plan: "pro" }]) {
      const signedContext = signContext(context, { secret });
      const alone = await valuesFor({ signedContext });
      for (const targetingKey of IDS) expect(await valuesFor({ signedContext, targetingKey })).toEqual(alone);
    }
  });

  test("ends at its expiry, ETag or not", async () => {
    const context = { signedContext: signContext(PRO, { secret, expiresInSeconds: 600 }) };
    const headers = { "if-none-match": (await live.browser.all(context)).headers.get("etag")! };
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 602_000 });
    expect(await live.browser.all(context, headers)).toMatchObject({
      status: 400,
      body: { errorCode: "INVALID_CONTEXT", errorDetails: "The signed context has expired." },
    });
  });

  const valid = () => ({ context: PRO, exp: inAnHour() });
  const edited = () => jwt(valid()).replace(/[^.]+$/, jwt({ ...valid(), context: {} }).split(".")[2]!);
  const respelt = () => jwt(valid()).replace(/.$/, (last) => String.fromCharCode(last.charCodeAt(0) + 1));
  test.each<[string, () => unknown, RegExp]>([
    ["another secret", () => jwt(valid(), undefined, "sig_live_other"), /not signed with/],
    ["the client key as its secret", () => jwt(valid(), undefined, live.clientKey), /not signed with/],
    ["edited claims", edited, /not signed with/],
    ["the unused bits of its signature changed", respelt, /not signed with/],
    ["a critical header", () => jwt(valid(), { alg: "HS256", crit: ["b64"], b64: true }), /plain HS256/],
    ["no signature", () => jwt(valid()).replace(/[^.]+$/, ""), /not signed with/],
    ["alg none", () => jwt(valid(), { alg: "none" }).replace(/[^.]+$/, ""), /HS256/],
    ["no expiry", () => jwt({ context: PRO }), /needs "exp"/],
    ["an expiry as text", () => jwt({ context: PRO, exp: String(inAnHour()) }), /needs "exp"/],
    ["an expiry in milliseconds", () => jwt({ context: PRO, exp: Date.now() }), /in seconds/],
    ["a start to come", () => jwt({ ...valid(), nbf: inAnHour() }), /not valid yet/],
    ["no context", () => jwt({ ...PRO, exp: inAnHour() }), /claim "context"/],
    ["null claims", () => jwt(null), /not a JSON object/],
    ["an object", () => PRO, /is text/],
    ["empty text", () => "", /not a JWT/],
    ["too much text", () => "a".repeat(40_000), /at most/],
  ])("is refused with %s", async (_name, make, message) => {
    const { status, body } = await live.browser.one("pro", { signedContext: make() });
    expect([status, body]).toEqual([
      400,
      { key: "pro", errorCode: "INVALID_CONTEXT", errorDetails: expect.stringMatching(message) },
    ]);
  });

  test("counts in its own environment only", async () => {
    const staging = ofrepClient(live.server.url, await live.server.clientKey("staging"));
    const refusal = async () =>
      (await staging.all({ signedContext: signContext(PRO, { secret }) })).body.errorDetails;
    expect(await refusal()).toMatch(/has no signing secret/);
    await newSigningSecret(live.server, "staging");
    expect(await refusal()).toMatch(/not signed with/);
  });
});

describe("the server SDK", () => {
  test("browserFlags gives what the browser will get, whatever the client's own context", async () => {
    const snapshot = (await apiClient(live.server.url, live.sdkKey).get("feature-flags/bootstrap")).body;
    const dimmer = createClient({ snapshot, service: "web", globalContext: PRO });
    expect(dimmer.browserFlags()).toEqual(await valuesFor({}));
    for (const id of IDS) {
      const context = { user: { key: id, plan: "pro" } };
      expect(dimmer.browserFlags({ distinctId: id })).toEqual(await valuesFor({ targetingKey: id }));
      expect(dimmer.browserFlags({ context, distinctId: "other" })).toEqual(
        await valuesFor({ signedContext: signContext(context, { secret }) }),
      );
    }
  });

  test("signContext refuses what the server would", () => {
    expect(() => signContext(PRO, { secret: live.sdkKey })).toThrow(/signing secret/);
    for (const expiresInSeconds of [0, NaN, 31 * 86_400])
      expect(() => signContext(PRO, { secret, expiresInSeconds })).toThrow(/expiresInSeconds/);
    expect(() => signContext({ notes: "x".repeat(30_000) }, { secret })).toThrow(/at most/);
  });
});
