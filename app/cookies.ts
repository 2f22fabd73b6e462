import type { CookiesOptions } from "next-auth";
import { cookies } from "next/headers";
import { DAY_SECONDS } from "@/lib/base/time";
import { newDeviceToken } from "@/lib/features/access";
import type { Runtime } from "@/lib/kernel/runtime/runtime";

const DEVICE_SECONDS = 365 * DAY_SECONDS;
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
