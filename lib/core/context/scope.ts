import type { Context } from "../json";

export const EMPTY_CONTEXT: Context = Object.freeze({});

/** The state of one evaluation. Nothing in it outlives the call. */
export class Scope {
  /** The top-level member that was read last: neighbouring conditions mostly read the same entity. */
  entityName = "";
  entity: unknown = undefined;
  /** Outcomes of the flags and segments reached so far, so that a diamond is walked once. */
  reached: Map<object, unknown> | null = null;
  private time: number | null = null;

  constructor(
    readonly context: Context,
    readonly base: Context | undefined,
    private readonly clock: () => number,
  ) {}

  /** Read once, so that every condition sees the same moment. */
  now(): number {
    return (this.time ??= this.clock());
  }
}

/** Callers in plain JavaScript may pass anything as a context. */
export function openScope(context: unknown, base: Context | undefined, clock: () => number): Scope {
  return new Scope(
    typeof context === "object" && context !== null ? (context as Context) : EMPTY_CONTEXT,
    base,
    clock,
  );
}
