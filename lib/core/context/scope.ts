import type { Context } from "../json";

export const EMPTY_CONTEXT: Context = Object.freeze({});

/** The last scope that was closed. Reusing it leaves an evaluation with nothing to allocate. */
let spare: Scope | null = null;

/** The state of one evaluation. Nothing in it outlives the call. */
export class Scope {
  context = EMPTY_CONTEXT;
  base: Context | undefined = undefined;
  /** The top-level member that was read last: neighbouring conditions mostly read the same entity. */
  entityName: string | null = null;
  entity: unknown = undefined;
  /** Outcomes of the flags and segments reached so far, so that a diamond is walked once. */
  reached: Map<object, unknown> | null = null;
  private clock: () => number = Date.now;
  private time: number | null = null;

  /** Callers in plain JavaScript may pass anything as a context. */
  static open(context: unknown, base: Context | undefined, clock: () => number): Scope {
    const scope = spare ?? new Scope();
    // A getter in the context may evaluate another flag, which then needs a scope of its own.
    spare = null;
    if (typeof context === "object" && context !== null) scope.context = context as Context;
    scope.base = base;
    scope.clock = clock;
    return scope;
  }

  /** Optional: a scope that is never closed is merely not reused. */
  static close(scope: Scope): void {
    scope.context = EMPTY_CONTEXT;
    scope.base = scope.entity = undefined;
    scope.entityName = scope.reached = scope.time = null;
    spare = scope;
  }

  /** Read once, so that every condition sees the same moment. */
  now(): number {
    return (this.time ??= this.clock());
  }
}
