import { headers } from "next/headers";
import { deviceToken, rememberDevice } from "@/app/cookies";
import { plainFormRoute } from "@/app/plain-form";
import { storeSession } from "@/app/session";
import { destinationOf } from "@/components/access/sign-in/destination";
import { signInWithPassword } from "@/lib/features/access";
import { REQUEST_HEADERS } from "@/lib/http/dashboard/request-headers";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";

/** next-auth's own route wants a token that only a script can fetch. */
export const POST = plainFormRoute({
  page: "/sign-in",
  kept: ["email", "callbackUrl"],
  async submit({ email, password, callbackUrl }) {
    const runtime = sharedRuntime();
    const address = String((await headers()).get(REQUEST_HEADERS.address));
    const visitor = { address, deviceToken: await deviceToken(runtime) };
    const admitted = await signInWithPassword(runtime, { email, password }, visitor);
    await rememberDevice(runtime, admitted.email);
    await storeSession(runtime, admitted.sessionId);
    return destinationOf(callbackUrl);
  },
});
