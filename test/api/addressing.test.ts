import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startTestServer, type TestServer } from "../support/server";

let server: TestServer;
const read = async (key: string) => (await server.api.get(`feature-flags/${key}`)).body.data;

beforeAll(async () => {
  server = await startTestServer({ DIMMER_URL: "https://dimmer.example.com" });
  for (const key of ["a", "b", "c"])
    await server.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean", tags: ["x y&z"] });
});
afterAll(() => server.close());

describe("a PUT", () => {
  const put = async (address: string, id: string | undefined, attributes: object) =>
    (await server.api.put(`feature-flags/${address}`, { data: { type: "feature_flag", id, attributes } }))
      .status;

  test("is refused if its key or its id is another flag's, by whichever name the address goes", async () => {
    const [a, b] = [await read("a"), await read("b")];
    const claims = [
      [a.id, "a"],
      [undefined, "a"],
      [a.id],
      ["a"],
      [b.id, "a"],
      [a.id, "b"],
      [undefined, "elsewhere"],
    ];
    for (const address of ["b", b.id])
      for (const [id, key] of claims) expect(await put(address, id, { key }), `${id} ${key}`).toBe(409);
    expect(await read("b")).toEqual(b);
  });

  test("takes the same flag from another installation, ignores an edited key, and finds nothing at a wrong address", async () => {
    const { id, attributes } = await read("c");
    const { tags } = attributes;
    expect(await put("c", crypto.randomUUID(), { key: "c", tags })).toBe(200);
    expect(await put("c", id, { key: "edited", tags })).toBe(200);
    expect(await put(id, "c", { key: "c", tags })).toBe(200);
    expect(await put("nothing", id, { key: "c" })).toBe(404);
  });

  test("knows a logger in any spelling, also one that it creates", async () => {
    const put = async (address: string, id: string) =>
      (
        await server.api.put(`loggers/${address}`, {
          data: { type: "logger", id, attributes: { level: "WARN" } },
        })
      ).status;
    expect([await put("app.db", "App/DB"), await put("app.http", "app.db")]).toEqual([200, 409]);
  });
});

test("a release or a toggle with a stale version leaves a newer kill, which itself ignores the version", async () => {
  const act = (name: string, version?: number) =>
    server.api.post(`feature-flags/a/actions/${name}`, { meta: { environment: "production", version } });
  const { version } = (await act("kill")).body.data.attributes;
  await act("release", version);
  expect((await act("kill", version)).status).toBe(200);
  expect([(await act("release", version)).status, (await act("toggle", version)).status]).toEqual([409, 409]);
  expect((await read("a")).attributes.environments.production).toMatchObject({
    killSwitch: true,
    enabled: false,
  });
});

test("a version outside meta counts too, unless it is an alert's own", async () => {
  const act = async (name: string, body: object) =>
    (await server.api.post(`feature-flags/a/actions/${name}?environment=production`, body)).status;
  await act("release", {});
  const { version } = (await read("a")).attributes;
  for (const body of [{ version }, { data: { type: "feature_flag", attributes: { version } } }])
    expect([await act("kill", body), await act("release", body)]).toEqual([200, 409]);
  expect(await act("release", { version, monitor: "errors" })).toBe(200);
});

test("an action refuses two environments, of which it could serve only one", async () => {
  const { body } = await server.api.post(
    "feature-flags/b/actions/toggle?environment=staging&environment=production",
  );
  expect(body.errors).toMatchObject([{ status: "400", source: { parameter: "environment" } }]);
});

test("links keep the filter and the order, and name the address by which the caller came", async () => {
  const query = `feature-flags?filter[tag]=${encodeURIComponent("x y&z")}&sort=-key&page[size]=2`;
  const { next } = (await server.api.get(query)).body.links;
  expect(next).toContain(`${server.url}/api/v1/feature-flags?`);
  expect((await server.api.get(next)).body.data).toMatchObject([{ attributes: { key: "a" } }]);
  const proxied = await server.api.get(query, { "x-forwarded-for": "192.0.2.1" });
  expect(proxied.body.links.next).toBe(next.replace(server.url, "https://dimmer.example.com"));
  expect((await server.api.get("feature-flags?tag=x")).body.errors[0].detail).toContain(
    "Did you mean filter[tag]?",
  );
});

test.for([
  ["GET /api/v1/x HTTP/1.1\r\nUpgrade: websocket\r\nConnection: upgrade", 404],
  ["GET /api/v1/feature flags HTTP/1.1", 400],
  [`GET /api/v1/feature-flags HTTP/1.1\r\nCookie: ${"x".repeat(17_000)}`, 431],
  ["GET /api/dashboard/queries/flags.list HTTP/1.1\r\nConnection: close", 405],
  ["POST /api/dashboard/queries/%zz HTTP/1.1\r\nConnection: close", 400],
] as const)("an error is JSON even where no route gets to answer: %#", async ([request, status]) => {
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
  socket.write(`${request}\r\nHost: localhost\r\n\r\n`);
  const [head, body] = (await text(socket)).split("\r\n\r\n");
  expect(head).toContain(`HTTP/1.1 ${status}`);
  expect(JSON.parse(body).errors).toMatchObject([{ status: String(status) }]);
});
