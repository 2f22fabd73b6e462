import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { RESOURCES, ROUTES } from "../support/api-surface";
import { inputFields, wireName } from "@/lib/http/jsonapi/resource";
import { resourceWrites } from "@/lib/http/jsonapi/routes";
import { ALLOW_LOOPBACK } from "../support/receiver";
import { startTestServer, type TestServer } from "../support/server";
import { ARGUMENTS, ATTRIBUTES, BODIES, fillInstallation } from "./samples";

const RUNS = Number(process.env.FUZZ_RUNS) || 40;

/** As JSON text, since some of these cannot be written as a value. */
const BAD_JSON = [
  ...[
    "null",
    "true",
    "0",
    "-1",
    "0.5",
    "2147483648",
    "9007199254740993",
    "1e308",
    "1e999",
    "[]",
    "{}",
    "[null]",
    "[[]]",
    '{"a":{}}',
  ],
  ...[
    "",
    " ",
    "a\0b",
    "\ud800",
    "x".repeat(5000),
    "__proto__",
    "constructor",
    "%",
    "'; --",
    "🎚",
    "0000-01-01T00:00:00Z",
    "9999-12-31T23:59:59-23:59",
  ].map((text) => JSON.stringify(text)),
  '{"__proto__":{"polluted":true}}',
  '{"constructor":{"prototype":{"polluted":true}}}',
  '{"toString":1,"valueOf":1}',
  '{"a\\u0000":1,"\\udc00":1}',
  `${"[".repeat(50)}${"]".repeat(50)}`,
  `${'{"a":'.repeat(5000)}1${"}".repeat(5000)}`,
];
const BAD_TEXT = [
  "",
  "%00",
  "%ED%A0%80",
  "%",
  "__proto__",
  "constructor",
  "-1",
  "1e999",
  "99999999999999999999",
  "x".repeat(3000),
  "%25_%5C",
  "%27",
  "0000-01-01T00:00:00Z",
  "00000000-0000-4000-8000-000000000000",
];
const MARK = "\u2603mark";

let server: TestServer;
let ids: Record<string, string>;
let sdkKey: string;
let clientKey: string;
let made = 0;

beforeAll(async () => {
  server = await startTestServer(ALLOW_LOOPBACK);
  ids = await fillInstallation(server, RESOURCES);
  [sdkKey, clientKey] = [await server.sdkKey(), await server.clientKey()];
});
afterAll(() => server.close());

const resourceOf = ({ path }) =>
  RESOURCES.find((resource) => `${path}/`.startsWith(`/api/v1/${resource.path}/`));

/** A valid body, which also names every field that the route's verb takes. */
function bodyFor(route) {
  const resource = resourceOf(route);
  const write =
    resource &&
    resourceWrites(resource).find(({ method, path }) => method === route.method && path === route.path);
  const fields = Object.fromEntries(
    Object.keys(write ? inputFields(write.verb) : {}).map((field) => [wireName(resource!, field), undefined]),
  );
  if (write?.kind === "create" || write?.kind === "replace") {
    return {
      data: {
        type: resource!.type,
        id: undefined,
        attributes: { ...fields, ...ATTRIBUTES[resource!.path](++made) },
      },
      meta: { comment: "why" },
    };
  }
  return BODIES[route.path] ?? { meta: { ...fields, ...ARGUMENTS[route.path.split("/").at(-1)] } };
}

function placesIn(holder, key): [holder: any, key: string][] {
  const value = holder[key];
  return [
    [holder, key],
    ...Object.keys(typeof value === "object" && value ? value : {}).flatMap((inner) =>
      placesIn(value, inner),
    ),
  ];
}

function spoil(body: object, place: number, bad: string) {
  // A copy, since the samples share their parts with each other and with other test files.
  const root = { body: structuredClone(body) };
  const places = placesIn(root, "body");
  const [holder, key] = places[place % places.length];
  holder[key] = MARK;
  return JSON.stringify(root.body).replace(JSON.stringify(MARK), () => bad);
}

// Deletions go last, so that the other routes still find their member.
const routes = ROUTES.toSorted((a, b) => Number(a.method === "DELETE") - Number(b.method === "DELETE"));

test.for(routes.map((route) => [`${route.method} ${route.path}`, route] as const))(
  "%s never answers 500",
  async ([, route]) => {
    const resource = resourceOf(route);
    const keys = route.access?.keys.map(
      (type) => ({ API: server.adminKey, SDK: sdkKey, CLIENT: clientKey })[type],
    ) ?? [""];
    const parameters = [
      "environment",
      "sort",
      "page[number]",
      "page[size]",
      "version",
      "format",
      "comment",
      ...(resource?.list.filters.map((name) => `filter[${name}]`) ?? []),
    ];
    const rarely = <T>(arbitrary: fc.Arbitrary<T>) =>
      fc.oneof({ weight: route.method === "GET" ? 1 : 6, arbitrary: fc.constant(undefined) }, arbitrary);
    const request = fc.record({
      key: fc.constantFrom(...keys),
      id: rarely(fc.constantFrom(...BAD_TEXT.filter(Boolean))),
      query: rarely(fc.tuple(fc.constantFrom(...parameters), fc.constantFrom(...BAD_TEXT))),
      place: fc.noBias(fc.nat(999)),
      bad: fc.noBias(fc.constantFrom(...BAD_JSON)),
    });

    const property = fc.asyncProperty(request, async ({ key, id, query, place, bad }) => {
      const path =
        route.path.replace(/:\w+/g, () => id ?? ids[resource?.path ?? ""] ?? "checkout0") +
        (query ? `?${query.join("=")}` : "");
      const body = route.method === "GET" ? undefined : spoil(bodyFor(route), place, bad);
      const response = await fetch(server.url + path, {
        method: route.method,
        headers: { authorization: `Bearer ${key}` },
        body,
      });
      const isStream = response.headers.get("content-type") === "text/event-stream";
      const answer = isStream ? await response.body!.cancel() : await response.text();
      expect(response.status, `${path} ${body?.slice(0, 1000)} → ${answer}`).toBeLessThan(500);
      expect(response.status).not.toBe(422);
    });
    await fc.assert(property, { seed: 20_261_221, numRuns: RUNS, endOnFailure: true });
    expect(({} as any).polluted).toBeUndefined();
  },
);

test("what those requests left behind can be read, served and stored again", async () => {
  for (const { path } of RESOURCES)
    expect((await server.api.get(`${path}?page[size]=1000`)).status, path).toBe(200);
  const { body } = await server.api.get("feature-flags/bootstrap?environment=production");
  await server.stop();
  await server.start();
  expect((await server.api.get("feature-flags/bootstrap?environment=production")).body.version).toBe(
    body.version,
  );
});
