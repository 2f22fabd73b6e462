import { pageInUrl } from "@/lib/base/paging";
import type { QueryInput } from "../../data/query-key";

export const FILTERS = ["q", "tag", "owner", "type", "state"] as const;

/** The list's query for an address. The server and the browser must build the same one. */
export function listInput(
  environment: string,
  parameter: (name: string) => unknown,
): QueryInput<"flags.list"> {
  const texts = [...FILTERS, "sort"]
    .map((name) => [name, parameter(name)])
    .filter(([, value]) => typeof value === "string" && value !== "");
  return { ...Object.fromEntries(texts), environment, page: pageInUrl(parameter("page")) };
}
