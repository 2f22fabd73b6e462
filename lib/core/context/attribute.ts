import { NOW } from "../conditions/operators";
import type { Scope } from "./scope";

const { hasOwnProperty } = Object.prototype;

export function ownProperty(holder: unknown, name: string): unknown {
  return typeof holder === "object" && holder !== null && hasOwnProperty.call(holder, name)
    ? (holder as Record<string, unknown>)[name]
    : undefined;
}

function topLevel(scope: Scope, name: string): unknown {
  const value = ownProperty(scope.context, name);
  return value === undefined ? ownProperty(scope.base, name) : value;
}

function entity(scope: Scope, name: string): unknown {
  if (scope.entityName !== name) {
    scope.entity = topLevel(scope, name);
    scope.entityName = name;
  }
  return scope.entity;
}

/** Engines look a property up fastest by a string that is already a property name. */
function asPropertyName(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

/** Follows a dotted path through own properties, and then tries it as one literal key. */
export function readPath(holder: unknown, path: string): unknown {
  const value = path.split(".").reduce(ownProperty, holder);
  return value === undefined ? ownProperty(holder, path) : value;
}

/** A parsed attribute path. */
export class Attribute {
  private readonly literal: string;
  private readonly head: string;
  /** Null for a flat attribute. */
  private readonly second: string | null;
  private readonly rest: readonly string[] | null;

  constructor(path: string) {
    const [head = "", second = null, ...rest] = path.split(".").map(asPropertyName);
    this.literal = asPropertyName(path);
    this.head = head;
    this.second = second;
    this.rest = rest.length > 0 ? rest : null;
  }

  read(scope: Scope): unknown {
    if (this.second === null) return this.literal === NOW ? scope.now() : topLevel(scope, this.literal);
    let value = ownProperty(entity(scope, this.head), this.second);
    if (this.rest !== null) value = this.rest.reduce(ownProperty, value);
    return value === undefined ? topLevel(scope, this.literal) : value;
  }
}
