import type { CookiesOptions } from "next-auth";
import { cookies } from "next/headers";
import type { Notice } from "@/components/plain/plain-form";
import { truncate } from "@/lib/base/text/format";
import { DAY_SECONDS } from "@/lib/base/time";
import { newDeviceToken } from "@/lib/features/access";
import type { Runtime } from "@/lib/kernel/runtime/runtime";

const DEVICE_SECONDS = 365 * DAY_SECONDS;
const LONGEST_REFUSAL = 300;
const ROUND_TRIP_SECONDS = 15 * 60;

type Cookie = CookiesOptions["sessionToken"];

/** Cookies ignore ports, so next-auth's own names would clash with any other app on localhost. */
function cookieOf({ settings }: Runtime, name: string, maxAge?: number): Cookie {
  const secure = settings.url.startsWith("https:");
  return {
    name: `${secure ? "__Host-" : ""}dimmer.${name}`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure, ...(maxAge && { maxAge }) },
  };
}

export function authCookies(runtime: Runtime): CookiesOptions {
  return {
    sessionToken: cookieOf(runtime, "session-token"),
    callbackUrl: cookieOf(runtime, "callback-url"),
    csrfToken: cookieOf(runtime, "csrf-token"),
    pkceCodeVerifier: cookieOf(runtime, "code-verifier", ROUND_TRIP_SECONDS),
    state: cookieOf(runtime, "state", ROUND_TRIP_SECONDS),
    nonce: cookieOf(runtime, "nonce", ROUND_TRIP_SECONDS),
  };
}

export async function deviceToken(runtime: Runtime): Promise<string | undefined> {
  return (await cookies()).get(cookieOf(runtime, "device").name)?.value;
}

export async function rememberDevice(runtime: Runtime, email: string): Promise<void> {
  const { name, options } = cookieOf(runtime, "device", DEVICE_SECONDS);
  (await cookies()).set(name, await newDeviceToken(runtime, email), options);
}

/** Takes the reason why a plain form was refused to the page that shows the form again. */
export async function rememberRefusal(runtime: Runtime, { message, field }: Notice): Promise<void> {
  const { name, options } = cookieOf(runtime, "refusal", ROUND_TRIP_SECONDS);
  const text = `${field ?? ""}:${truncate(message, LONGEST_REFUSAL)}`;
  (await cookies()).set(name, Buffer.from(text).toString("base64url"), options);
}

export async function lastRefusal(runtime: Runtime): Promise<Notice | undefined> {
  const stored = (await cookies()).get(cookieOf(runtime, "refusal").name)?.value ?? "";
  const [, field, message] = /^(\w*):(.+)$/s.exec(Buffer.from(stored, "base64url").toString()) ?? [];
  return message ? { message, field } : undefined;
}
