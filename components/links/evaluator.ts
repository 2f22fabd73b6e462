import { isRecord, type Context } from "@/lib/base/json";
import { findUnstorable } from "@/lib/base/schema/parse";
import { parseExactJson } from "@/lib/base/text/exact-json";

export const MOST_CONTEXTS = 6;

const PREFIX = "#contexts=";

/** Contexts go in the fragment: it has room for them, and people's attributes stay out of every server's log. */
export function contextsToFragment(contexts: readonly Context[]): string {
  return PREFIX + encodeURIComponent(JSON.stringify(contexts));
}

/** Empty when the fragment holds no contexts, and null when it is damaged, as by a chat that cut it short. */
export function contextsFromFragment(fragment: string): Context[] | null {
  if (!fragment.startsWith(PREFIX)) return [];
  try {
    const contexts: unknown = parseExactJson(decodeURIComponent(fragment.slice(PREFIX.length)));
    const sound = Array.isArray(contexts) && contexts.every(isRecord) && !findUnstorable(contexts);
    return sound ? contexts.slice(0, MOST_CONTEXTS) : null;
  } catch {
    return null;
  }
}

export interface EvaluatorTarget {
  environment?: string;
  contexts?: readonly Context[];
  /** Opens this flag's or logger's explanation, for the first context. */
  flag?: string;
  logger?: string;
  /** A moment in the past, in RFC 3339. */
  at?: string;
}

export function evaluatorLink({ environment, contexts, flag, logger, at }: EvaluatorTarget): string {
  const given = Object.entries({ env: environment, flag, logger, at, tab: logger && "loggers" });
  const query = new URLSearchParams(given.filter((pair): pair is [string, string] => Boolean(pair[1])));
  return `/evaluator${query.size > 0 ? `?${query}` : ""}${contexts?.length ? contextsToFragment(contexts) : ""}`;
}
