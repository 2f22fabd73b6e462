import { createHmac } from "node:crypto";
import { signContext, type ClientOptions, type Snapshot } from "@dimmer/sdk";
import { createManagementClient } from "@dimmer/sdk/management";
import { DimmerProvider } from "@dimmer/sdk/openfeature";
import { beforeAll, expect, test } from "vitest";
import { contextAsJson } from "@/lib/engine/context/as-json";
import {
  addFlag,
  FLAGS,
  newSigningSecret,
  useOfrep,
  VISIBLE,
} from "@/lib/features/flags/ofrep/tests/support";
import { evaluate as evaluateInBrowser } from "@/sdk/src/react/evaluate";
import { testClient } from "@/sdk/test/support/client";
import { AWKWARD, RULES, SEGMENTS, type Awkward } from "./awkward";

const live = useOfrep();
const KEYS = Object.keys(RULES);
let secret: string;
let snapshot: Snapshot;

beforeAll(async () => {
  const { server } = live;
  for (const [key, conditions] of Object.entries(SEGMENTS))
    await server.api.create("segments", "segment", { key, conditions });
  for (const [key, rule] of Object.entries(RULES))
    await addFlag(server, key, { rules: [{ id: "r", variantKey: "on", ...rule }] }, VISIBLE);
  secret = await newSigningSecret(server);
  snapshot = (await live.service.request("GET", "feature-flags/bootstrap")).body;
});

const offline = (options: ClientOptions = {}) => testClient({ snapshot, ...options });
const online = () => testClient({ url: live.server.url, sdkKey: live.sdkKey });
const valuesOf = (results: Record<string, { value?: unknown }>) =>
  Object.fromEntries(Object.entries(results).map(([key, { value }]) => [key, value]));

async function inBrowser(signedContext: string) {
  const { flags } = await evaluateInBrowser(
    { url: live.server.url, clientKey: live.clientKey, signedContext },
    undefined,
    undefined,
  );
  return valuesOf(flags);
}

/** As a backend in another language signs. */
function signText(json: string) {
  const parts = ['{"alg":"HS256"}', `{"context":${json},"exp":${Math.ceil(Date.now() / 1000) + 600}}`];
  const message = parts.map((part) => Buffer.from(part).toString("base64url")).join(".");
  return `${message}.${createHmac("sha256", secret).update(message).digest("base64url")}`;
}

async function throughOpenFeature(context: any) {
  const provider = new DimmerProvider(offline().dimmer);
  const answers = KEYS.map(async (key) => [
    key,
    (await provider.resolveBooleanEvaluation(key, false, context)).value,
  ]);
  return Object.fromEntries(await Promise.all(answers));
}

/** What the dashboard's evaluator and impact work from. */
async function asReported(context: any) {
  const { dimmer } = online();
  await dimmer.initialize();
  dimmer.flags.isEnabled("listed", context);
  await dimmer.flushContexts();
  const { data } = (await live.server.api.get("contexts")).body;
  for (const { id } of data) await live.server.api.delete(`contexts/${id}`);
  expect(data).toHaveLength(1);
  return data[0].attributes.context;
}

async function inProcess({ context }: Awkward) {
  const { dimmer } = offline();
  const other = { account: { key: "acme" } };
  return {
    ambient: dimmer.inContext(context, () => dimmer.flags.getAll(other)),
    bound: dimmer.withContext(other).withContext(context).flags.getAll(),
    global: offline({ globalContext: context }).dimmer.withContext(other).flags.getAll(),
    provided: offline({ contextProvider: () => context })
      .dimmer.withContext(other)
      .flags.getAll(),
    resolved: dimmer.flags.getAll(dimmer.resolveContext(context)),
    openFeature: await throughOpenFeature(context),
    firstRender: dimmer.browserFlags({ context }),
  };
}

async function elsewhere({ context, hasGetters, json = JSON.stringify(contextAsJson(context)) }: Awkward) {
  const body = `{"context":${json}}`;
  const management = createManagementClient({ url: live.server.url, apiKey: live.server.adminKey });
  const ofrep: { key: string; value: unknown }[] = (await live.service.request("POST", FLAGS, body)).body
    .flags;
  return {
    evaluate: valuesOf((await live.service.request("POST", "feature-flags/evaluate", body)).body.results),
    management: valuesOf(await management.flags.evaluate("production", { context })),
    ofrep: Object.fromEntries(ofrep.map(({ key, value }) => [key, value])),
    ...(!hasGetters && { signed: await inBrowser(signContext(context, { secret })) }),
    signedElsewhere: await inBrowser(signText(json)),
    reported: offline().dimmer.flags.getAll(await asReported(context)),
  };
}

test.each(AWKWARD)("$name gets the same answers everywhere", async (row) => {
  const { context, on = [], off = [], warning, malformed } = row;
  const local = offline();
  const expected = Object.fromEntries(KEYS.map((key) => [key, local.dimmer.flags.isEnabled(key, context)]));
  expect(expected).toMatchObject(
    Object.fromEntries([...on.map((key) => [key, true]), ...off.map((key) => [key, false])]),
  );

  const remote = online();
  const answers = {
    ...(await inProcess(row)),
    ...(!malformed && (await elsewhere(row))),
    remote: valuesOf(await remote.dimmer.remote.evaluateAll(context)),
  };
  expect(answers).toEqual(Object.fromEntries(Object.keys(answers).map((way) => [way, expected])));

  local.dimmer.flags.getAll(context);
  for (const { logged } of [local, remote]) {
    if (warning) expect(logged.warn.filter((line) => warning.test(line))).toHaveLength(1);
    else expect(logged.warn).toEqual([]);
  }
});

test("a report calls only the getters that rules read", async () => {
  let queries = 0;
  class Row {
    key = "u1";
    get country() {
      return "XX";
    }
    get orders() {
      return ++queries;
    }
  }
  expect(await asReported({ user: new Row() })).toEqual({ user: { key: "u1", country: "XX" } });
  expect(queries).toBe(0);
});

test("what a class or a hidden property keeps to itself is not signed, and is not taken for missing", async () => {
  class Account {
    key = "u1";
    get passwordHash() {
      return "secret-hash";
    }
    get salary() {
      return "secret-sum";
    }
    headers = new Headers({ cookie: "secret-session", "accept-language": "mi" });
  }
  const token = signContext(
    { user: Object.defineProperty(new Account(), "country", { value: "secret-place" }) },
    { secret },
  );
  const claims = Buffer.from(token.split(".")[1]!, "base64url").toString();
  expect(claims).not.toContain("secret");
  expect(claims).toContain('"accept-language":"mi"');
  expect(await inBrowser(token)).toMatchObject({ listed: true, allowed: false });
});

test("a targeting key joins a user that is not a plain object", async () => {
  const user = { toJSON: () => ({ country: "XX" }) };
  expect(await throughOpenFeature({ targetingKey: { toJSON: () => "u1" }, user })).toMatchObject({
    listed: true,
    allowed: false,
  });
});

test.each(AWKWARD.filter(({ on }) => on?.includes("listed")))(
  "a boost for one customer reaches $name",
  ({ context }) => {
    const boost = {
      key: "b",
      logger: "app",
      group: null,
      level: "DEBUG",
      service: null,
      except: [],
      expiresAt: "2999-01-01T00:00:00Z",
      ...RULES.listed,
    };
    const { dimmer } = offline({ snapshot: { ...snapshot, boosts: [boost] } as Snapshot });
    expect(dimmer.inContext(context, () => dimmer.logging.levelFor("app"))).toBe("DEBUG");
    expect(dimmer.logging.levelFor("app", context)).toBe("DEBUG");
    expect(dimmer.logging.levelFor("app", { user: { key: "u2" } })).toBe("INFO");
  },
);
