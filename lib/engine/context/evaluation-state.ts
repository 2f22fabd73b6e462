import type { Context } from "@/lib/base/json";
import { asContext, EMPTY_CONTEXT } from "./members";
import { isPlain } from "./plain-value";
import type { WarningKind, WarningListener, WarningSubject } from "./warnings";

/** The last state that was closed. It is reused, so that an evaluation allocates nothing. */
let spare: EvaluationState | null = null;

/** Says so if what was passed as a context is none. */
export function checkContext(given: unknown, onWarning: WarningListener): void {
  if (Array.isArray(given)) onWarning("list", "");
  else if (typeof given !== "object" && given !== undefined) onWarning("not_a_context", "");
}

function checkedContext(given: unknown, onWarning: WarningListener | undefined): Context {
  if (onWarning) checkContext(given, onWarning);
  return asContext(given);
}

/** The state of one evaluation. Nothing in it outlives the call. */
export class EvaluationState {
  context = EMPTY_CONTEXT;
  base: Context | undefined = undefined;
  /** The top-level member that was read last: neighbouring conditions mostly read the same entity. */
  entityName: string | null = null;
  entity: unknown = undefined;
  /** The results of the flags and segments evaluated so far, so that each is evaluated only once. */
  reached: Map<object, unknown> | null = null;
  private onWarning: WarningListener | undefined = undefined;
  private clock: () => number = Date.now;
  private time: number | null = null;

  /** Callers in plain JavaScript may pass anything as a context. */
  static open(
    context: unknown,
    base: Context | undefined,
    clock: () => number,
    onWarning?: WarningListener,
  ): EvaluationState {
    const state = spare ?? new EvaluationState();
    // A getter in the context may evaluate another flag, which then needs a state of its own.
    spare = null;
    state.context =
      typeof context === "object" && context !== null && isPlain(context)
        ? (context as Context)
        : checkedContext(context, onWarning);
    state.onWarning = onWarning;
    state.base = base;
    state.clock = clock;
    return state;
  }

  /** Optional: a state that is never closed is merely not reused. */
  static close(state: EvaluationState): void {
    state.context = EMPTY_CONTEXT;
    state.base = state.entity = state.onWarning = undefined;
    state.entityName = state.reached = state.time = null;
    spare = state;
  }

  /** Reports a problem with the context. Returns the verdict of a condition that cannot be decided because of it. */
  warn(kind: WarningKind, subject: WarningSubject = ""): "unknown" {
    this.onWarning?.(kind, subject);
    return "unknown";
  }

  /** Read once, so that every condition sees the same moment. */
  now(): number {
    return (this.time ??= this.clock());
  }
}
