import type { Failure } from "@/lib/base/errors";
import { fromFailure, UNREACHABLE } from "./failure";

async function post(
  path: string,
  fields: Record<string, string>,
): Promise<{ url?: string; failure?: Failure }> {
  const { csrfToken = "" } = (await (await fetch("/api/auth/csrf")).json()) as { csrfToken?: string };
  const body = new URLSearchParams({ ...fields, csrfToken, json: "true" });
  return (await fetch(`/api/auth/${path}`, { method: "POST", body })).json();
}

/**
 * Posts to next-auth, and gives the address that it answers with. Its own client would lose a refusal's message, and
 * add 9 kB to every page.
 */
export async function postToAuth(path: string, fields: Record<string, string> = {}): Promise<URL> {
  const answer = await post(path, fields).catch(() => null);
  if (answer?.failure) throw fromFailure(answer.failure);
  if (!answer?.url) throw new Error(UNREACHABLE);
  const url = new URL(answer.url);
  if (!url.searchParams.has("csrf")) return url;
  throw new Error(
    "The browser did not keep Dimmer's cookie. Allow cookies, and use the address in DIMMER_URL.",
  );
}
