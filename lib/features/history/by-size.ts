/** Splits items into batches, each of which ends with the item that fills it. */
export function bySize<Item extends { bytes: number }>(
  items: readonly Item[],
  fullAt: number,
  mostItems = Infinity,
): Item[][] {
  const batches: Item[][] = [];
  let size = 0;
  for (const item of items) {
    const last = batches.at(-1);
    if (last && size < fullAt && last.length < mostItems) last.push(item);
    else {
      batches.push([item]);
      size = 0;
    }
    size += item.bytes;
  }
  return batches;
}
