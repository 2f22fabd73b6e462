import { gte, sql, type SQL } from "drizzle-orm";
import { retainedSince } from "../retention";
import { contexts } from "../tables";

export function retained(): SQL {
  return gte(contexts.seenAt, retainedSince("contexts"));
}

/** Finds the text anywhere in a context, in any case: as it was typed, and as JSON would have escaped it. */
export function containing(text: string | undefined): SQL | undefined {
  if (!text) return undefined;
  const holds = (part: string): SQL => sql`strpos(lower(${contexts.body}), lower(${part})) > 0`;
  const escaped = JSON.stringify(text).slice(1, -1);
  return escaped === text ? holds(text) : sql`(${holds(text)} or ${holds(escaped)})`;
}
