import { searchableName } from "@/lib/features/levels/model";

export interface Searchable {
  label: string;
  /** Other text that may match, such as a key. */
  keywords?: string;
}

/** Lower is better; undefined is no match. Every word of the query must occur, in any order. */
function distance({ label, keywords = "" }: Searchable, query: string, words: string[]): number | undefined {
  const names = [searchableName(label), searchableName(keywords)];
  if (!words.every((word) => names.some((name) => name.includes(word)))) return undefined;
  const tier = names.includes(query) ? 0 : names.some((name) => name.startsWith(query)) ? 1 : 2;
  // Within a tier, the shorter name is the closer match.
  return tier + label.length / (label.length + 1);
}

/** The best `limit` matches for what was typed, best first. */
export function rank<T extends Searchable>(items: readonly T[], typed: string, limit: number): T[] {
  // `com/shop/*` finds `com.shop`.
  const query = searchableName(typed) || typed.trim();
  const words = query.split(/\s+/);
  return items
    .flatMap((item) => {
      const score = distance(item, query, words);
      return score === undefined ? [] : [{ item, score }];
    })
    .sort((a, b) => a.score - b.score)
    .slice(0, limit)
    .map(({ item }) => item);
}
