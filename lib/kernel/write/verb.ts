import type { z } from "zod";
import type { Role } from "@/lib/base/roles";
import { parseInput, refuseDroppedFields } from "@/lib/base/schema/parse";
import { authorise, type Caller } from "./caller";
import type { Change, StagedEdit } from "./change";
import { rehearse, write, type Urgency, type WriteOptions, type Written } from "./write";

/** Who may call a verb, and with what. Transports read it too, for their documents and tests. */
export interface VerbSpec<Input extends z.ZodType = z.ZodType> {
  readonly role: Role;
  readonly input: Input;
}

export interface Query<Input extends z.ZodType, Value> extends VerbSpec<Input> {
  (caller: Caller, input: z.input<Input>): Promise<Value>;
}

export interface Command<Input extends z.ZodType, Value> extends VerbSpec<Input> {
  (caller: Caller, input: z.input<Input>, options?: WriteOptions): Promise<Written<Value>>;
  /** What the command would do, without doing it. */
  rehearse(caller: Caller, input: z.input<Input>): Promise<{ value: Value; edits: StagedEdit[] }>;
}

/** Authorises, and then validates. */
export function admit<Input extends z.ZodType>(
  spec: VerbSpec<Input>,
  caller: Caller,
  input: unknown,
  writes = false,
): z.output<Input> {
  authorise(caller.actor, spec.role);
  if (writes) refuseDroppedFields(spec.input, input);
  return parseInput(spec.input, input);
}

/** A verb that reads: authorised, then validated. */
export function query<Input extends z.ZodType, Value>(
  spec: VerbSpec<Input>,
  handler: (caller: Caller, input: z.output<Input>) => Value | Promise<Value>,
): Query<Input, Value> {
  return Object.assign(
    async (caller: Caller, input: z.input<Input>) => handler(caller, admit(spec, caller, input)),
    spec,
  );
}

/** A verb that writes: authorised, validated, and then run on the write path. */
export function command<Input extends z.ZodType, Value>(
  spec: VerbSpec<Input> & Urgency,
  handler: (change: Change, input: z.output<Input>) => Value | Promise<Value>,
): Command<Input, Value> {
  function prepare(caller: Caller, input: unknown): (change: Change) => Value | Promise<Value> {
    const parsed = admit(spec, caller, input, true);
    return (change) => handler(change, parsed);
  }
  return Object.assign(
    async (caller: Caller, input: z.input<Input>, options?: WriteOptions) =>
      write(caller, prepare(caller, input), options, spec),
    spec,
    { rehearse: async (caller: Caller, input: z.input<Input>) => rehearse(caller, prepare(caller, input)) },
  );
}
