// A real session or key for each caller in audiences.ts.

import { expect } from "vitest";
import { ADMIN, type ServerProcess } from "../support/process";
import type { CallerName } from "./audiences";
import { callAction, type Headers } from "./send";

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

/** What next-auth wants with every POST. */
export async function csrfOffer(url: string): Promise<{ cookie: string; csrfToken: string }> {
  const offer = await fetch(`${url}/api/auth/csrf`);
  return { cookie: cookiesOf(offer), ...(await offer.json()) };
}

export async function signIn(url: string, email: string): Promise<Headers> {
  const { cookie, csrfToken } = await csrfOffer(url);
  const response = await fetch(`${url}/api/auth/callback/credentials`, {
    method: "POST",
    headers: { cookie },
    body: new URLSearchParams({ ...ADMIN, email, csrfToken, json: "true" }),
  });
  expect(response.status).toBe(200);
  return { cookie: cookiesOf(response) };
}

export const tokenOf = (link: string) => new URL(link).searchParams.get("token")!;

export async function newPerson({ url, api }: ServerProcess, role: string, email = `${role}@example.com`) {
  const { link } = (await api.create("users", "user", { email, role })).attributes;
  await callAction(url, "acceptLinkAction", {}, { token: tokenOf(link), name: "", password: ADMIN.password });
  return signIn(url, email);
}

export async function newCallers(server: ServerProcess): Promise<Record<CallerName, Headers>> {
  async function key(attributes: object) {
    const created = await server.api.create("api-keys", "api_key", { name: "test", ...attributes });
    return { authorization: `Bearer ${created.attributes.key}` };
  }
  return {
    nobody: {},
    "link holder": {},
    viewer: await newPerson(server, "viewer"),
    editor: await newPerson(server, "editor"),
    admin: await signIn(server.url, ADMIN.email),
    "viewer key": await key({ key_type: "API", role: "viewer" }),
    "editor key": await key({ key_type: "API", role: "editor" }),
    "admin key": await key({ key_type: "API", role: "admin" }),
    "SDK key": await key({ key_type: "SDK", environment: "production" }),
    "client key": await key({ key_type: "CLIENT", environment: "production" }),
  };
}
