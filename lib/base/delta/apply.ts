import { isRecord, sameJson, type Json } from "../json";
import type { Delta, ListDelta, ObjectDelta, TextDelta } from "./delta";

type Value = Json | undefined;

class Misfit extends Error {}

function check(fits: boolean): asserts fits {
  if (!fits) throw new Misfit();
}

function applyToText(text: Value, { text: [at, was, is] }: TextDelta): string {
  check(typeof text === "string" && text.startsWith(was, at));
  return text.slice(0, at) + is + text.slice(at + was.length);
}

function applyToList(list: Value, { kept, edited, removed, added }: ListDelta): Json[] {
  const carried = kept.reduce((sum, [, , count]) => sum + count, edited.length);
  const lengthWith = (runs: ListDelta["added"]): number =>
    runs.reduce((sum, [, items]) => sum + items.length, carried);
  check(Array.isArray(list) && list.length === lengthWith(removed));
  check(removed.every(([at, items]) => items.every((item, i) => sameJson(item, list[at + i]))));

  const result = new Array<Value>(lengthWith(added));
  for (const [from, to, count] of kept) for (let i = 0; i < count; i++) result[to + i] = list[from + i];
  for (const [from, to, delta] of edited) result[to] = apply(list[from], delta);
  for (const [at, items] of added) items.forEach((item, i) => (result[at + i] = item));
  return result as Json[];
}

function applyToObject(object: Value, { fields, names }: ObjectDelta): Json {
  check(isRecord(object));
  const values = new Map<string, Value>(Object.entries(object));
  for (const [name, delta] of fields) values.set(name, apply(values.get(name), delta));
  const order = names ? (applyToList(Object.keys(object), names) as string[]) : Object.keys(object);
  return Object.fromEntries(order.map((name) => [name, values.get(name) as Json]));
}

function apply(value: Value, delta: Delta): Value {
  if ("fields" in delta) return applyToObject(value, delta);
  if ("kept" in delta) return applyToList(value, delta);
  if ("text" in delta) return applyToText(value, delta);
  check(sameJson(value, delta.was));
  return delta.is;
}

function invertList({ kept, edited, removed, added }: ListDelta): ListDelta {
  return {
    kept: kept.map(([from, to, count]) => [to, from, count]),
    edited: edited.map(([from, to, delta]) => [to, from, invert(delta)]),
    removed: added,
    added: removed,
  };
}

function invert(delta: Delta): Delta {
  if ("kept" in delta) return invertList(delta);
  if ("text" in delta) return { text: [delta.text[0], delta.text[2], delta.text[1]] };
  if (!("fields" in delta)) return { was: delta.is, is: delta.was };
  return {
    fields: delta.fields.map(([name, field]) => [name, invert(field)]),
    names: delta.names && invertList(delta.names),
  };
}

/** The later value, which shares its unchanged parts with `before`. Undefined if the delta was made from another value. */
export function applyDelta<Document extends object>(before: Document, delta: Delta): Document | undefined {
  try {
    return apply(before as Json, delta) as Document;
  } catch (error) {
    if (error instanceof Misfit) return undefined;
    throw error;
  }
}

/** The earlier value, likewise. */
export function revertDelta<Document extends object>(after: Document, delta: Delta): Document | undefined {
  return applyDelta(after, invert(delta));
}
