import type { z } from "zod";
import type { Action } from "@/components/data/action";
import { unpack } from "@/lib/base/packed";
import { toFailure } from "@/lib/kernel/runtime/failure";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";
import type { Caller } from "@/lib/kernel/write/caller";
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
      return { ok: true, ...(await command(await currentCaller(), unpack(input), options)) };
    } catch (error) {
      return { ok: false, failure: toFailure(sharedRuntime(), error) };
    }
  };
}
