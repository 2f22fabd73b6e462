import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "@/lib/base/limits";
import { ADMIN, startServerProcess, type ServerProcess } from "../support/process";
import { CALLERS, type Audience, type CallerName } from "./audiences";
import { actionDoors, apiDoors, nextDoors, queryDoors } from "./doors";
import * as table from "./table";

let server: ServerProcess;
let headersOf: Record<CallerName, Record<string, string>>;

const action = (name: string) => actionDoors().find((door) => door.name === name)!;
const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

async function session(email: string) {
  const offer = await fetch(`${server.url}/api/auth/csrf`);
  const body = new URLSearchParams({ ...ADMIN, email, ...(await offer.json()), json: "true" });
  const response = await fetch(`${server.url}/api/auth/callback/credentials`, {
    method: "POST",
    headers: { cookie: cookiesOf(offer) },
    body,
  });
  expect(response.status).toBe(200);
  return { cookie: cookiesOf(response) };
}

async function person(role: string, email = `${role}@example.com`) {
  const { link } = (await server.api.create("users", "user", { email, role })).attributes;
  await action("(auth).join").call(
    server.url,
    {},
    { token: new URL(link).searchParams.get("token"), name: "", password: ADMIN.password },
  );
  return session(email);
}

async function key(attributes: object) {
  const created = await server.api.create("api-keys", "api_key", { name: "test", ...attributes });
  return { authorization: `Bearer ${created.attributes.key}` };
}

beforeAll(async () => {
  server = await startServerProcess();
  headersOf = {
    nobody: {},
    viewer: await person("viewer"),
    editor: await person("editor"),
    admin: await session(ADMIN.email),
    "viewer key": await key({ key_type: "API", role: "viewer" }),
    "editor key": await key({ key_type: "API", role: "editor" }),
    "admin key": await key({ key_type: "API", role: "admin" }),
    "SDK key": await key({ key_type: "SDK", environment: "production" }),
    "client key": await key({ key_type: "CLIENT", environment: "production" }),
  };
});
afterAll(() => server?.close());

/** The API knows only keys, and the dashboard only sessions. Whom a door does not know gets 401, and the others 403. */
function expectedOf(caller: CallerName, audience: Audience, knows: "authorization" | "cookie") {
  if (audience.includes(caller)) return "admitted";
  if (audience.length === 0) return expect.toBeOneOf([401, 403]);
  return knows in headersOf[caller] ? 403 : 401;
}

describe.each([
  { title: "API routes", doors: apiDoors(), rows: table.API, knows: "authorization" },
  { title: "pages and handlers", doors: nextDoors(), rows: table.PAGES_AND_HANDLERS, knows: "cookie" },
  { title: "queries", doors: queryDoors(), rows: table.QUERIES, knows: "cookie" },
  { title: "server actions", doors: actionDoors(), rows: table.ACTIONS, knows: "cookie" },
] as const)("$title", ({ doors, rows, knows }) => {
  test("each have a line in table.ts, which has no others", () => {
    const names = doors.map(({ name }) => name);
    const missing = names.filter((name) => !(name in rows));
    const gone = Object.keys(rows).filter((name) => !names.includes(name));
    expect({ missing, gone }).toEqual({ missing: [], gone: [] });
  });

  for (const { name, knock } of doors.filter((door) => door.name in rows)) {
    test(name, async () => {
      const outcomes = CALLERS.map(async (caller) => {
        const status = await knock(server.url, headersOf[caller]);
        return [caller, status === 401 || status === 403 || status >= 500 ? status : "admitted"];
      });
      expect(Object.fromEntries(await Promise.all(outcomes))).toEqual(
        Object.fromEntries(CALLERS.map((caller) => [caller, expectedOf(caller, rows[name], knows)])),
      );
    });
  }
});

describe("a session", () => {
  const createFlag = (headers: Record<string, string>, key: string) =>
    action("flags.create").call(server.url, headers, { key, type: "boolean" });

  test("writes from our own origin alone", async () => {
    const foreign = { ...headersOf.admin, origin: "https://example.org" };
    expect(await createFlag(foreign, "by-origin")).toBe(403);
    for (const path of ["/api/dashboard/queries/shell.get", "/api/auth/signout"])
      expect((await fetch(server.url + path, { method: "POST", headers: foreign, body: "{}" })).status).toBe(
        403,
      );
    expect((await server.api.get("feature-flags/by-origin")).status).toBe(404);
    expect(await createFlag(headersOf.admin, "by-origin")).toBe(200);
  });

  test("has the role of the moment, and ends with its person", async () => {
    const headers = await person("editor", "passing@example.com");
    expect(await createFlag(headers, "as-editor")).toBe(200);
    await server.api.replace("users/passing@example.com", "user", { role: "viewer" });
    expect(await createFlag(headers, "as-viewer")).toBe(403);
    await server.api.delete("users/passing@example.com");
    expect(await createFlag(headers, "as-nobody")).toBe(401);
  });

  test("may send an action nearly as much as the API takes", async () => {
    const padding = "x".repeat(LIMITS.managementBodyBytes - 1024);
    expect(await action("people.rename").call(server.url, headersOf.admin, { name: "Large", padding })).toBe(
      200,
    );
  });
});

test("every page has the security headers, and a nonce of its own on every script", async () => {
  const nonces = new Set();
  for (const path of ["/account", "/account", "/join", "/no-such-page"]) {
    const response = await fetch(server.url + path, { headers: { ...headersOf.admin, "x-nonce": "chosen" } });
    const headers = Object.fromEntries(response.headers);
    expect(headers).toMatchObject({
      "content-security-policy": expect.stringContaining("frame-ancestors 'none'"),
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      "cache-control": expect.stringContaining("no-store"),
    });
    const [, nonce] = /script-src 'self' 'nonce-([^']+)';/.exec(headers["content-security-policy"])!;
    const inline = (await response.text()).match(/<script(?![^>]* src=)[^>]*>/g)!;
    expect(inline.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
    nonces.add(nonce);
  }
  expect(nonces.size).toBe(4);
});

test.each([
  ["callback/credentials", "{", 400],
  ["callback/credentials", '{"callbackUrl":{}}', 400],
  ["callback/credentials", '{"callbackUrl":5}', 302],
  ["callback/credentials", '{"callbackUrl":"no address"}', 302],
  ["callback/credentials", JSON.stringify({ password: "x".repeat(20_000) }), 413],
  ["signin?callbackUrl=javascript:1", "{}", 400],
  ["_log", '{"level":"error","code":"forged"}', 404],
])("a malformed request to /api/auth/%s is refused (%#)", async (path, body, status) => {
  const request = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
    redirect: "manual",
  } as const;
  expect((await fetch(`${server.url}/api/auth/${path}`, request)).status).toBe(status);
});
