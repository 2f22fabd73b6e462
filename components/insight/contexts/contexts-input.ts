import type { QueryInput } from "@/components/data/query-key";

export const CONTEXTS_PER_PAGE = 50;

/** The server's first view and the browser must ask in the same words to share an answer. */
export function contextsInput(environment: string, search: string, page = 1): QueryInput<"contexts.list"> {
  return { environment, search, offset: (page - 1) * CONTEXTS_PER_PAGE, limit: CONTEXTS_PER_PAGE };
}
