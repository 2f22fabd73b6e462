/** A name without its case, its separators and a plural's s: `rollout_percentage` and `rolloutPercentage` have one stem. */
export function stemOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/s$/, "");
}

/** Whether at most `edits` added, dropped, changed or swapped letters turn one text into the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const rest = (skipA: number, skipB: number): boolean =>
    isWithin(edits - 1, a.slice(at + skipA), b.slice(at + skipB));
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && rest(2, 2));
}

/** Changing one letter of a short word makes another word, so typos are recognised only in longer names. */
function slipsAllowed(stem: string): number {
  return stem.length < 4 ? 0 : stem.length < 9 ? 1 : 2;
}

/** The known name that `name` is another spelling of, or a typo for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const stem = stemOf(name);
  for (let edits = 0; edits <= 2; edits++) {
    const found = known.find((candidate) => {
      const wanted = stemOf(candidate);
      return edits <= slipsAllowed(wanted) && isWithin(edits, stem, wanted);
    });
    if (found) return found;
  }
  return undefined;
}
