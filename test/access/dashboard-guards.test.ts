import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "@/lib/base/limits";
import { ADMIN, startServerProcess, type ServerProcess } from "../support/process";
import { newPerson, signIn } from "./callers";
import { callAction, nextManifest } from "./send";

let server: ServerProcess;
let admin: Record<string, string>;

beforeAll(async () => {
  server = await startServerProcess();
  admin = await signIn(server.url, ADMIN.email);
});
afterAll(() => server?.close());

describe("a session", () => {
  const createFlag = (headers: Record<string, string>, key: string) =>
    callAction(server.url, "createFlagAction", headers, { key, type: "boolean" }).then(
      ({ status }) => status,
    );

  test("writes from our own origin alone", async () => {
    const foreign = { ...admin, origin: "https://example.org" };
    expect(await createFlag(foreign, "by-origin")).toBe(403);
    for (const path of ["/api/dashboard/queries/shell.get", "/api/auth/signout"])
      expect((await fetch(server.url + path, { method: "POST", headers: foreign, body: "{}" })).status).toBe(
        403,
      );
    expect((await server.api.get("feature-flags/by-origin")).status).toBe(404);
    expect(await createFlag(admin, "by-origin")).toBe(200);
  });

  test("has the role of the moment, and ends with its person", async () => {
    const headers = await newPerson(server, "editor", "passing@example.com");
    expect(await createFlag(headers, "as-editor")).toBe(200);
    await server.api.replace("users/passing@example.com", "user", { role: "viewer" });
    expect(await createFlag(headers, "as-viewer")).toBe(403);
    await server.api.delete("users/passing@example.com");
    expect(await createFlag(headers, "as-nobody")).toBe(401);
  });

  test("may send an action nearly as much as the API takes", async () => {
    const padding = "x".repeat(LIMITS.managementBodyBytes - 1024);
    const { status } = await callAction(server.url, "renameSelfAction", admin, { name: "Large", padding });
    expect(status).toBe(200);
  });
});

test("the build has no server action, whose id no other build would know", () => {
  expect(nextManifest("server-reference").node).toEqual({});
});

test.each([
  ["killFlagAction", "{", 400],
  ["killFlagAction", "null", 400],
  ["killFlagAction", "{}", 400],
  ["killFlagAction", '{"input":{"id":"a","environment":"production"},"options":null}', 400],
  ["acceptLinkAction", "{}", 400],
  ["acceptLinkAction", JSON.stringify({ input: "x".repeat(LIMITS.formBodyBytes) }), 413],
  ["constructor", "{}", 404],
])("a malformed call of %s is refused (%#)", async (name, body, status) => {
  const request = { method: "POST", headers: admin, body };
  expect((await fetch(`${server.url}/api/dashboard/actions/${name}`, request)).status).toBe(status);
});

test("every page has the security headers, and a nonce of its own on every script", async () => {
  const nonces = new Set();
  for (const path of ["/account", "/account", "/join", "/no-such-page"]) {
    const response = await fetch(server.url + path, { headers: { ...admin, "x-nonce": "chosen" } });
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
