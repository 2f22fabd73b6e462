import { isRecord, type Json } from "../json";
import type { Delta, ListDelta, ObjectDelta, Run, TextDelta } from "./delta";
import { NEW, pairItems } from "./pair";

type Value = Json | undefined;
type Fields = Record<string, Json>;

/** Shorter text is cheaper to store whole. */
const LONG_TEXT = 200;

/** PostgreSQL refuses half of a surrogate pair, so text is never cut inside one. */
function splitsPair(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) ?? 0) > 0xffff;
}

function diffText(before: string, after: string): TextDelta {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  if (splitsPair(before, start)) start--;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  if (end > 0 && splitsPair(before, before.length - end)) end--;
  return { text: [start, before.slice(start, before.length - end), after.slice(start, after.length - end)] };
}

function addToRuns(runs: Run[], at: number, item: Json): void {
  const last = runs.at(-1);
  if (last && last[0] + last[1].length === at) last[1].push(item);
  else runs.push([at, [item]]);
}

function diffLists(before: Json[], after: Json[]): ListDelta | undefined {
  if (before.length === after.length && before.every((item, i) => item === after[i])) return undefined;
  const delta: ListDelta = { kept: [], edited: [], removed: [], added: [] };
  const carried = new Uint8Array(before.length);
  let run: ListDelta["kept"][number] | undefined;
  pairItems(before, after).forEach((from, to) => {
    if (from === NEW) return addToRuns(delta.added, to, after[to] as Json);
    carried[from] = 1;
    const edit = diff(before[from], after[to]);
    if (edit) delta.edited.push([from, to, edit]);
    else if (run && run[0] + run[2] === from && run[1] + run[2] === to) run[2]++;
    else delta.kept.push((run = [from, to, 1]));
  });
  before.forEach((item, from) => carried[from] || addToRuns(delta.removed, from, item));
  return before.length === after.length && run?.[2] === after.length ? undefined : delta;
}

function diffObjects(before: Fields, after: Fields): ObjectDelta | undefined {
  const namesOf = (object: Fields): string[] =>
    Object.keys(object).filter((name) => object[name] !== undefined);
  const [earlier, later] = [namesOf(before), namesOf(after)];
  const own = (object: Fields, name: string): Value =>
    Object.hasOwn(object, name) ? object[name] : undefined;
  const names = diffLists(earlier, later);
  const fields: ObjectDelta["fields"] = [];
  for (const name of names ? new Set([...earlier, ...later]) : earlier) {
    const delta = diff(own(before, name), own(after, name));
    if (delta) fields.push([name, delta]);
  }
  if (names) return { fields, names };
  return fields.length > 0 ? { fields } : undefined;
}

function diff(before: Value, after: Value): Delta | undefined {
  if (before === after) return undefined;
  if (Array.isArray(before) && Array.isArray(after)) return diffLists(before, after);
  if (isRecord(before) && isRecord(after)) return diffObjects(before, after);
  if (typeof before === "string" && typeof after === "string" && before.length > LONG_TEXT)
    return diffText(before, after);
  return { was: before, is: after };
}

/** The difference between two documents, in time linear in their size. */
export function deltaBetween(before: object, after: object): Delta {
  return diff(before as Json, after as Json) ?? { fields: [] };
}
