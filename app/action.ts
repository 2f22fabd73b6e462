import type { z } from "zod";
import type { Failure } from "@/lib/core/errors";
import { unpack } from "@/lib/core/packed";
import { toFailure } from "@/lib/server/runtime/failure";
import { sharedRuntime } from "@/lib/server/runtime/runtime";
import type { Caller } from "@/lib/server/write/caller";
import type { VerbSpec } from "@/lib/server/write/verb";
import type { WriteOptions, Written } from "@/lib/server/write/write";
import { currentCaller } from "./session";

/** A failure is a value, because Next hides the message of a thrown error in production. */
export type ActionResult<Value> = ({ ok: true } & Written<Value>) | { ok: false; failure: Failure };

export type Action<Input, Value> = (input: Input, options?: WriteOptions) => Promise<ActionResult<Value>>;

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
