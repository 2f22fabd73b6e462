import type { Context } from "@/lib/base/json";
import type { DoubtKind, DoubtListener, DoubtSubject } from "./doubts";
import { asContext, EMPTY_CONTEXT } from "./members";
import { isPlain } from "./plain-value";

/** The last scope that was closed. Reusing it leaves an evaluation with nothing to allocate. */
let spare: Scope | null = null;

/** Says so if what was passed as a context is none. */
export function checkContext(given: unknown, onDoubt: DoubtListener): void {
  if (Array.isArray(given)) onDoubt("list", "");
  else if (typeof given !== "object" && given !== undefined) onDoubt("not_a_context", "");
}

function checkedContext(given: unknown, onDoubt: DoubtListener | undefined): Context {
  if (onDoubt) checkContext(given, onDoubt);
  return asContext(given);
}

/** The state of one evaluation. Nothing in it outlives the call. */
export class Scope {
  context = EMPTY_CONTEXT;
  base: Context | undefined = undefined;
  /** The top-level member that was read last: neighbouring conditions mostly read the same entity. */
  entityName: string | null = null;
  entity: unknown = undefined;
  /** Outcomes of the flags and segments reached so far, so that a diamond is walked once. */
  reached: Map<object, unknown> | null = null;
  private onDoubt: DoubtListener | undefined = undefined;
  private clock: () => number = Date.now;
  private time: number | null = null;

  /** Callers in plain JavaScript may pass anything as a context. */
  static open(
    context: unknown,
    base: Context | undefined,
    clock: () => number,
    onDoubt?: DoubtListener,
  ): Scope {
    const scope = spare ?? new Scope();
    // A getter in the context may evaluate another flag, which then needs a scope of its own.
    spare = null;
    scope.context =
      typeof context === "object" && context !== null && isPlain(context)
        ? (context as Context)
        : checkedContext(context, onDoubt);
    scope.onDoubt = onDoubt;
    scope.base = base;
    scope.clock = clock;
    return scope;
  }

  /** Optional: a scope that is never closed is merely not reused. */
  static close(scope: Scope): void {
    scope.context = EMPTY_CONTEXT;
    scope.base = scope.entity = scope.onDoubt = undefined;
    scope.entityName = scope.reached = scope.time = null;
    spare = scope;
  }

  /** Says what is odd about the context, and gives the outcome of a condition that this leaves open. */
  doubt(kind: DoubtKind, subject: DoubtSubject = ""): "unknown" {
    this.onDoubt?.(kind, subject);
    return "unknown";
  }

  /** Read once, so that every condition sees the same moment. */
  now(): number {
    return (this.time ??= this.clock());
  }
}
