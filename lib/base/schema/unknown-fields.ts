import type { z } from "zod";
import type { Issue, Path } from "../errors";
import { stemOf } from "../fields/near-name";
import { findUnknownField, type KnownFields, type Refusing } from "../fields/unknown-field";
import { isRecord } from "../json";

// A schema drops the fields that it does not know. This finds those whose loss could widen who is affected.

type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes["_zod"]["def"];

const exceptions = new WeakMap<Schema, Refusing | "none">();

/** Overrides which unknown fields this very object schema refuses. Schemas derived from it do not inherit that. */
export function refusing<S extends z.ZodObject>(which: Refusing | "none", schema: S): S {
  exceptions.set(schema, which);
  return schema;
}

const inputChecks = new WeakMap<Schema, (given: object) => string | undefined>();

/**
 * Adds a check that only new input must pass. A stored document is parsed again on every write, so a check in the
 * schema itself could reject an old document and block its kill switch.
 */
export function refusingInput<S extends z.ZodType>(
  schema: S,
  check: (given: object) => string | undefined,
): S {
  inputChecks.set(schema, check);
  return schema;
}

function definitionOf(schema: Schema): Definition {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schema that meets the input, without defaults, transforms and the like. */
function unwrap(schema: Schema): Schema {
  const definition = definitionOf(schema);
  if (definition.type === "pipe") return unwrap(definition.in);
  return "innerType" in definition ? unwrap(definition.innerType) : schema;
}

/** Too common to say where they were meant to stand. */
const COMMON_NAMES = ["value", "priority"];

function holds(schema: Schema, stem: string): boolean {
  const definition = definitionOf(unwrap(schema));
  if (definition.type === "array") return holds(definition.element, stem);
  if (definition.type === "record") return holds(definition.valueType, stem);
  if (definition.type !== "object") return false;
  return Object.entries(definition.shape).some(
    ([name, field]) => stemOf(name) === stem || holds(field, stem),
  );
}

/** What an object with these fields knows. */
export function knownFields(shape: z.core.$ZodShape, which: Refusing): KnownFields {
  return {
    names: Object.keys(shape),
    refusing: which,
    holderOf: (name) =>
      COMMON_NAMES.includes(name)
        ? undefined
        : Object.entries(shape).find(([, field]) => holds(field, stemOf(name)))?.[0],
  };
}

/** Whether a verb's input only names its target, as when it ends, revokes or deletes: then nothing can be lost. */
function onlyNamesTarget(shape: z.core.$ZodShape): boolean {
  return Object.keys(shape).every((name) => name === "id" || name === "version");
}

/** Which unknown fields an object refuses, where `usual` is the rule for its place. */
export function refusedBy(schema: Schema, usual: Refusing): Refusing | "none" {
  const object = unwrap(schema);
  const definition = definitionOf(object);
  // An object with a catchall keeps or refuses unknown fields itself.
  if (definition.type !== "object" || definition.catchall || onlyNamesTarget(definition.shape)) return "none";
  return usual === "all" ? usual : (exceptions.get(object) ?? usual);
}

function firstIn<T>(items: Iterable<T>, find: (item: T) => Issue | undefined): Issue | undefined {
  for (const item of items) {
    const issue = find(item);
    if (issue) return issue;
  }
  return undefined;
}

function walk(wrapped: Schema, given: unknown, which: Refusing, path: Path): Issue | undefined {
  if (typeof given !== "object" || given === null) return undefined;
  const schema = unwrap(wrapped);
  const message = inputChecks.get(schema)?.(given);
  if (message) return { path, message };
  const definition = definitionOf(schema);
  const below = (inner: Schema, step: string | number): Issue | undefined =>
    walk(inner, (given as Record<string, unknown>)[step], which === "all" ? which : "all_but_notes", [
      ...path,
      step,
    ]);

  if (definition.type === "union") {
    const fitting = definition.options.find((option) => (option as z.ZodType).safeParse(given).success);
    return fitting && walk(fitting, given, which, path);
  }
  if (definition.type === "array" && Array.isArray(given))
    return firstIn(given.keys(), (index) => below(definition.element, index));
  if (!isRecord(given)) return undefined;
  if (definition.type === "record")
    return firstIn(Object.keys(given), (key) => below(definition.valueType, key));
  if (definition.type !== "object") return undefined;

  const here = refusedBy(schema, which);
  if (here !== "none") {
    const unknown = findUnknownField(given, knownFields(definition.shape, here));
    if (unknown) return { path: [...path, unknown.name], message: unknown.message };
  }
  return firstIn(Object.entries(definition.shape), ([name, field]) => below(field, name));
}

/** The first field, at any depth, that `schema` would drop and must not. Nested objects take only notes. */
export function findDroppedField(schema: Schema, given: unknown, which: Refusing): Issue | undefined {
  return walk(schema, given, which, []);
}
