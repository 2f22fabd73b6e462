import type { z } from "zod";
import type { LinkAction } from "@/components/access/sign-in/link-action";
import type { Action } from "@/components/data/action";
import { unpack } from "@/lib/base/packed";
import { newDeviceToken, type acceptLink } from "@/lib/features/access";
import { toFailure } from "@/lib/kernel/runtime/failure";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";
import { authorise, type Caller } from "@/lib/kernel/write/caller";
import type { VerbSpec } from "@/lib/kernel/write/verb";
import type { WriteOptions, Written } from "@/lib/kernel/write/write";
import { currentCaller } from "./session";

/** Makes a server action of a command, which the signed-in user then calls. */
export function action<Input extends z.ZodType, Value>(
  command: VerbSpec<Input> &
    ((caller: Caller, input: z.input<Input>, options?: WriteOptions) => Promise<Written<Value>>),
): Action<z.input<Input>, Value> {
  return async (input, options) => {
    try {
      const caller = await currentCaller();
      // Unpacking may parse megabytes.
      authorise(caller.actor, command.role);
      return { ok: true, ...(await command(caller, unpack(input), options)) };
    } catch (error) {
      return { ok: false, failure: toFailure(sharedRuntime(), error) };
    }
  };
}

/** Makes a server action of a verb that a visitor calls with a one-time link, before they have a session. */
export function linkAction(verb: typeof acceptLink): LinkAction {
  return async (input) => {
    const runtime = sharedRuntime();
    try {
      const { email } = await verb(runtime, input);
      return { ok: true, holder: { email, device: await newDeviceToken(runtime, email) } };
    } catch (error) {
      return { ok: false, failure: toFailure(runtime, error) };
    }
  };
}
