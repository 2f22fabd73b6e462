import type { EvaluationState } from "./evaluation-state";
import { memberOf } from "./members";
import { comparable, plainValue } from "./plain-value";

function topLevel(state: EvaluationState, name: string): unknown {
  const value = memberOf(state.context, name);
  return value === undefined ? memberOf(state.base, name) : value;
}

function entity(state: EvaluationState, name: string): unknown {
  if (state.entityName !== name) {
    state.entity = plainValue(topLevel(state, name));
    state.entityName = name;
  }
  return state.entity;
}

/** Engines look a property up fastest by a string that is already a property name. */
function asPropertyName(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

/** Follows the steps from `start` on. A key may hold several of them with their dots: shorter keys are tried first. */
function follow(holder: unknown, steps: readonly string[], start: number): unknown {
  if (start === steps.length) return holder;
  const members = plainValue(holder);
  if (typeof members !== "object" || members === null) return undefined;
  let name = "";
  for (let at = start; at < steps.length; at++) {
    name = at === start ? (steps[at] as string) : `${name}.${steps[at]}`;
    const value = follow(memberOf(members, name), steps, at + 1);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The value at a dotted path, or undefined if there is none or it cannot be read. */
export function readPath(holder: unknown, path: string): unknown {
  try {
    return requirePath(holder, path);
  } catch {
    return undefined;
  }
}

/** Throws where the value cannot be read, for callers that must not take that for a missing one. */
export function requirePath(holder: unknown, path: string): unknown {
  return comparable(follow(holder, path.split("."), 0));
}

/** A parsed attribute path. */
export class Attribute {
  readonly path: string;
  private readonly head: string;
  /** Null for a flat attribute. */
  private readonly second: string | null;
  /** Null for a path of one or two steps. */
  private readonly steps: readonly string[] | null;

  constructor(path: string) {
    const steps = path.split(".").map(asPropertyName);
    this.path = asPropertyName(path);
    this.head = steps[0] ?? "";
    this.second = steps[1] ?? null;
    this.steps = steps.length > 2 ? steps : null;
  }

  /** The value as rules compare it. */
  read(state: EvaluationState): unknown {
    const held = this.readAsHeld(state);
    return typeof held === "string" ? held : comparable(held);
  }

  readAsHeld(state: EvaluationState): unknown {
    if (this.second === null) return this.path === NOW ? state.now() : topLevel(state, this.path);
    if (this.steps !== null) return this.readDeep(state, this.steps);
    const value = memberOf(entity(state, this.head), this.second);
    return value === undefined ? topLevel(state, this.path) : value;
  }

  private readDeep(state: EvaluationState, steps: readonly string[]): unknown {
    let value = follow(entity(state, this.head), steps, 1);
    for (let end = 2; value === undefined && end <= steps.length; end++)
      value = follow(topLevel(state, steps.slice(0, end).join(".")), steps, end);
    return value;
  }
}

/** Stands for the clock, as the attribute or as the value of `before` and `after`. */
export const NOW = "$now";
