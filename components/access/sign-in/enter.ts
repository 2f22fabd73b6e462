import { getCsrfToken } from "next-auth/react";
import { fromFailure, UNREACHABLE } from "@/components/data/failure";
import type { Failure } from "@/lib/base/errors";

/** Posts to next-auth, and gives the address that it answers with. Its own `signIn` would lose a refusal's message. */
async function post(path: string, fields: Record<string, string>): Promise<URL> {
  const body = new URLSearchParams({ ...fields, csrfToken: (await getCsrfToken()) ?? "", json: "true" });
  const answer = await fetch(`/api/auth/${path}`, { method: "POST", body })
    .then((response) => response.json() as Promise<{ url?: string; failure?: Failure }>)
    .catch(() => null);
  if (answer?.failure) throw fromFailure(answer.failure);
  if (!answer?.url) throw new Error(UNREACHABLE);
  const url = new URL(answer.url);
  if (!url.searchParams.has("csrf")) return url;
  throw new Error(
    "The browser did not keep Dimmer's cookie. Allow cookies, and use the address in DIMMER_URL.",
  );
}

/** Never settles, so that a form stays busy until the next page has loaded. */
function leaveFor(address: string): Promise<never> {
  location.replace(address);
  return new Promise(() => undefined);
}

export async function enterWithPassword(
  credentials: { email: string; password: string; device?: string },
  destination: string,
): Promise<never> {
  const refusal = (await post("callback/credentials", { ...credentials, callbackUrl: "/" })).searchParams.get(
    "error",
  );
  if (refusal) throw new Error(refusal);
  return leaveFor(destination);
}

export async function enterWithSso(publicUrl: string, callbackUrl: string): Promise<void> {
  if (location.origin === publicUrl) return location.assign(await post("signin/oidc", { callbackUrl }));
  // The provider sends the browser back to the public address, so the round trip's cookies must be set there.
  location.assign(new URL(`/sign-in?${new URLSearchParams({ callbackUrl, sso: "start" })}`, publicUrl));
}
