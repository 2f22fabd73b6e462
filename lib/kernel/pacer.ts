import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MS = 8;

/** For a long loop on the serving thread: awaiting the returned function lets requests in every few milliseconds. */
export function createPacer(): () => Promise<void> | undefined {
  let sliceEnd = performance.now() + SLICE_MS;
  return () => {
    if (performance.now() < sliceEnd) return undefined;
    return nextTurn().then(() => void (sliceEnd = performance.now() + SLICE_MS));
  };
}

/** `items.map(convert)`, letting requests in between items. */
export async function mapPaced<Item, Result>(
  items: Iterable<Item>,
  convert: (item: Item) => Result,
): Promise<Result[]> {
  const pause = createPacer();
  const results: Result[] = [];
  for (const item of items) {
    const turn = pause();
    if (turn) await turn;
    results.push(convert(item));
  }
  return results;
}

/** Runs a generator to its end, letting requests in between its steps. */
export async function runPaced(steps: Iterable<void>): Promise<void> {
  await mapPaced(steps, () => undefined);
}
