import { decode, encode } from "next-auth/jwt";
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { DimmerError } from "@/lib/base/errors";
import { resumeSession, SESSION_SECONDS, sessionSecret, type SignedIn } from "@/lib/features/access";
import { REQUEST_HEADERS } from "@/lib/http/dashboard/request-headers";
import { sharedRuntime, type Runtime } from "@/lib/kernel/runtime/runtime";
import { authCookies } from "./cookies";

/** A layout and its page share one look-up. */
export const findCaller = cache(async (): Promise<SignedIn | null> => {
  // Reading the cookies comes first: it is what tells a build that the page is dynamic.
  const jar = await cookies();
  const runtime = sharedRuntime();
  const token = jar.get(authCookies(runtime).sessionToken.name)?.value;
  const claims = await decode({ token, secret: await sessionSecret(runtime) }).catch(() => null);
  return typeof claims?.sessionId === "string" ? resumeSession(runtime, claims.sessionId) : null;
});

/** Sets the session's cookie as next-auth does, for a sign-in that does not go through it. */
export async function storeSession(runtime: Runtime, sessionId: string): Promise<void> {
  const { name, options } = authCookies(runtime).sessionToken;
  const maxAge = SESSION_SECONDS;
  const token = await encode({ token: { sessionId }, secret: await sessionSecret(runtime), maxAge });
  (await cookies()).set(name, token, { ...options, maxAge });
}

/** The signed-in user, with the role that they have now. Throws `unauthenticated`. */
export async function currentCaller(): Promise<SignedIn> {
  const caller = await findCaller();
  if (!caller) throw new DimmerError("unauthenticated", "Sign in first.");
  return caller;
}

/** For pages: sends a visitor who is not signed in to the sign-in page, which brings them back. */
export async function requireCaller(): Promise<SignedIn> {
  const caller = await findCaller();
  if (caller) return caller;
  const path = (await headers()).get(REQUEST_HEADERS.path) ?? "/";
  redirect(path === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ callbackUrl: path })}`);
}
