import { NOW } from "../conditions/operators";
import type { Scope } from "./scope";

export type AttributeReader = (scope: Scope) => unknown;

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

export function compileAttribute(attribute: string): AttributeReader {
  if (attribute === NOW) return (scope) => scope.now();
  const literal = asPropertyName(attribute);
  const [head = "", ...steps] = attribute.split(".").map(asPropertyName);
  const [step] = steps;
  if (step === undefined) return (scope) => topLevel(scope, literal);
  if (steps.length === 1) {
    return (scope) => {
      const value = ownProperty(entity(scope, head), step);
      return value === undefined ? topLevel(scope, literal) : value;
    };
  }
  return (scope) => {
    let value = entity(scope, head);
    for (const name of steps) value = ownProperty(value, name);
    return value === undefined ? topLevel(scope, literal) : value;
  };
}
