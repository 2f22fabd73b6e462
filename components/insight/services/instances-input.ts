import type { QueryInput } from "@/components/data/query-key";

/** The server's first view and the browser must ask in the same words to share an answer. */
export function instancesInput({
  environment = "",
  service = "",
  search = "",
  page = 1,
} = {}): QueryInput<"services.instances"> {
  return { environment, service, search, page };
}
