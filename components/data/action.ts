import type { Failure } from "@/lib/base/errors";
import type { WriteOptions, Written } from "@/lib/kernel/write/write";

/** An action never rejects: a refusal and a lost connection are both failures. */
export type ActionResult<Value> = ({ ok: true } & Written<Value>) | { ok: false; failure: Failure };

export type Action<Input, Value> = (input: Input, options?: WriteOptions) => Promise<ActionResult<Value>>;

/** app/ adds `actions` to this interface. That types `useActions` without an import from app/. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Register {}

export type Actions = Register extends { actions: infer Registered } ? Registered : never;
