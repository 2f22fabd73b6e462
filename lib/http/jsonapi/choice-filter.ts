import { invalid } from "@/lib/base/errors";
import { IN_QUERY } from "../router/reply";

/** A filter on a field with few values. A misspelt value is refused, where it would otherwise find nothing. */
export function choiceFilter<Item>(
  name: string,
  choices: readonly string[],
  valueOf: (item: Item) => string,
): (text: string) => (item: Item) => boolean {
  return (text) => {
    if (!choices.includes(text))
      throw invalid([IN_QUERY, `filter[${name}]`], `filter[${name}] is one of ${choices.join(", ")}.`);
    return (item) => valueOf(item) === text;
  };
}
