import { invalid } from "@/lib/base/errors";
import { IN_QUERY } from "../router/reply";

/** Taking one of several values would do a part of what was asked, and look like success. */
export function refuseRepeated(query: URLSearchParams, name: string): void {
  if (new Set(query.getAll(name)).size > 1)
    throw invalid([IN_QUERY, name], `${name} is given more than once, and takes one value.`);
}
