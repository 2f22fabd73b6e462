"use server";

import type { Failure } from "@/lib/core/errors";
import { newDeviceToken } from "@/lib/server/auth/device";
import { completeSetup } from "@/lib/server/auth/setup";
import { acceptLink } from "@/lib/server/people/join";
import { toFailure } from "@/lib/server/runtime/failure";
import { sharedRuntime } from "@/lib/server/runtime/runtime";

/** `device` lets the sign-in that follows through, even while strangers are guessing at the account. */
type LinkResult = { ok: true; holder: { email: string; device: string } } | { ok: false; failure: Failure };

/** An action for a visitor with a one-time link, which stands in for a session. */
export type LinkAction = (input: {
  token: string;
  email: string;
  name: string;
  password: string;
}) => Promise<LinkResult>;

async function redeem(verb: typeof acceptLink, input: unknown): Promise<LinkResult> {
  const runtime = sharedRuntime();
  try {
    const { email } = await verb(runtime, input);
    return { ok: true, holder: { email, device: await newDeviceToken(runtime, email) } };
  } catch (error) {
    return { ok: false, failure: toFailure(runtime, error) };
  }
}

export const setUp: LinkAction = async (input) => redeem(completeSetup, input);
export const join: LinkAction = async (input) => redeem(acceptLink, input);
