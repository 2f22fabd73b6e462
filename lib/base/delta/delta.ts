import type { Json } from "../json";

// A delta is the difference between two JSON values. It holds both sides of what changed, so it applies in either
// direction, and it keeps the order of keys. Deltas are stored: their form must stay readable.

export type Delta = Swap | TextDelta | ListDelta | ObjectDelta;

/** One value in place of another. A side is absent where an object has no such field. */
export interface Swap {
  was?: Json;
  is?: Json;
}

export interface TextDelta {
  text: [at: number, was: string, is: string];
}

export type Run = [at: number, items: Json[]];

/** Every item of both lists is in exactly one of these. `from` and `removed` are indexes into the earlier list. */
export interface ListDelta {
  kept: [from: number, to: number, count: number][];
  edited: [from: number, to: number, delta: Delta][];
  removed: Run[];
  added: Run[];
}

export interface ObjectDelta {
  fields: [name: string, delta: Delta][];
  /** How the list of names changed, if it did. */
  names?: ListDelta;
}
