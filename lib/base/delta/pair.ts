import { isRecord, sameJson, type Json } from "../json";

/** For each item of the later list, the place in the earlier list of the item that it comes from, or `NEW`. */
export type Sources = Int32Array;
export const NEW = -1;

/** How many items of the same name are searched for an identical one. The limit keeps the work linear. */
const CANDIDATES = 8;

/** Where this many values in a row differ, the rest counts as replaced. Looking further would stall the server. */
const LOOKAHEAD = 20_000;

/** After a mismatch, the nearest places at which the two lists hold the same value again. */
function nextAgreement(before: Json[], after: Json[], from: number, to: number): [number, number] {
  const [passedBefore, passedAfter] = [new Map<unknown, number>(), new Map<unknown, number>()];
  for (
    const end = from + LOOKAHEAD;
    from < end && (from < before.length || to < after.length);
    from++, to++
  ) {
    if (from < before.length) {
      const place = passedAfter.get(before[from]);
      if (place !== undefined) return [from, place];
      passedBefore.set(before[from], from);
    }
    if (to < after.length) {
      const place = passedBefore.get(after[to]);
      if (place !== undefined) return [place, to];
      passedAfter.set(after[to], to);
    }
  }
  return [before.length, after.length];
}

/** One pass over both lists. It is not always the shortest answer, which would take quadratic time. */
function pairScalars(before: Json[], after: Json[]): Sources {
  const sources = new Int32Array(after.length).fill(NEW);
  for (let from = 0, to = 0; from < before.length && to < after.length;) {
    if (before[from] === after[to]) sources[to++] = from++;
    else [from, to] = nextAgreement(before, after, from, to);
  }
  return sources;
}

/** The name that identifies a rule, a variant or a condition within its list. */
function nameOf(item: Json): unknown {
  if (!isRecord(item)) return Array.isArray(item) ? undefined : item;
  return [item.id, item.key, item.attribute].find((name) => typeof name === "string");
}

/** Pairs equal items, then those of one name, then the rest in order, so that a moved or edited rule is found. */
function pairContainers(before: Json[], after: Json[]): Sources {
  const sources = new Int32Array(after.length).fill(NEW);
  const taken = new Set<number>();

  function pairBy(group: (item: Json) => unknown, fits: (earlier: unknown, later: Json) => boolean): void {
    // Each group holds its places last first, so that taking the first is cheap.
    const free = new Map<unknown, number[]>();
    for (let from = before.length - 1; from >= 0; from--) {
      if (taken.has(from)) continue;
      const name = group(before[from] as Json);
      if (!free.get(name)?.push(from)) free.set(name, [from]);
    }
    after.forEach((item, to) => {
      const places = sources[to] === NEW ? (free.get(group(item)) ?? []) : [];
      const from = places.slice(-CANDIDATES).findLast((place) => fits(before[place], item));
      if (from === undefined) return;
      places.splice(places.lastIndexOf(from), 1);
      taken.add((sources[to] = from));
    });
  }

  const always = (): boolean => true;
  pairBy(nameOf, sameJson);
  pairBy(nameOf, always);
  pairBy(always, always);
  return sources;
}

export function pairItems(before: Json[], after: Json[]): Sources {
  const isContainer = (item: Json): boolean => typeof item === "object" && item !== null;
  return (before.some(isContainer) || after.some(isContainer) ? pairContainers : pairScalars)(before, after);
}
