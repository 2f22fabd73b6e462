import type { QueryInput } from "@/components/data/query-key";

/** The server's first view and the browser must ask in the same words to share an answer. */
export function contextsInput(environment: string, search: string, page = 1): QueryInput<"contexts.list"> {
  return { environment, search, page };
}
