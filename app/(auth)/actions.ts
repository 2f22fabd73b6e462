"use server";

import type { LinkAction, LinkResult } from "@/components/access/sign-in/link-action";
import { acceptLink, completeSetup, newDeviceToken } from "@/lib/features/access";
import { toFailure } from "@/lib/kernel/runtime/failure";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";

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
