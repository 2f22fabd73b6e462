import { invalid } from "@/lib/base/errors";
import { compareText } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { HIGHEST_PAGE, pageOfList } from "@/lib/base/paging";
import { findUnstorable } from "@/lib/base/schema/parse";
import { IN_QUERY } from "../router/reply";
import type { KeyedRequest } from "../router/route";
import { refuseRepeated } from "./parameters";
import type { ListRequest, Resource } from "./resource";

const DEFAULT_PAGE_SIZE = 100;
const OWN_PAGING = ["page[number]", "page[size]"];
/** How other APIs page. A script that used them would read the first page for ever. */
const ANY_PAGING = /^(page($|[[._])|(offset|skip|limit|per_page|pageSize|cursor)$)/;

function wholeNumber(query: URLSearchParams, name: string, fallback: number, most: number): number {
  const text = query.get(name);
  if (text === null) return fallback;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw invalid([IN_QUERY, name], `${name} is a whole number from 1 to ${most}.`);
}

function choices(names: readonly string[]): string {
  return names.length > 0 ? `use ${names.join(", ")}` : "there are none";
}

function checkParameter(query: URLSearchParams, parameter: string, filters: readonly string[]): void {
  const refuse = (advice: string): never => {
    throw invalid([IN_QUERY, parameter], `${parameter} is not understood here. ${advice}`);
  };
  if (OWN_PAGING.includes(parameter) || parameter === "sort" || /^filter\[.*\]$/s.test(parameter))
    refuseRepeated(query, parameter);
  else if (ANY_PAGING.test(parameter)) refuse("Use page[number] and page[size], or follow links.next.");
  else if (filters.includes(parameter)) refuse(`Did you mean filter[${parameter}]?`);
  else if (/^filters?($|[[.])/.test(parameter)) refuse("A filter is written filter[NAME]=VALUE.");
  else if (/^sort[[._]/.test(parameter)) refuse("An order is written sort=a,-b.");
}

export function parseListRequest(
  query: URLSearchParams,
  { filters, sorts, defaultPageSize = DEFAULT_PAGE_SIZE }: Resource["list"],
): ListRequest {
  const filter: ListRequest["filter"] = {};
  for (const [parameter, value] of query) {
    checkParameter(query, parameter, filters);
    const name = /^filter\[(.*)\]$/s.exec(parameter)?.[1];
    if (name === undefined) continue;
    // Ignoring a misspelt filter would answer with everything, and a script might act on that.
    if (!filters.includes(name))
      throw invalid([IN_QUERY, parameter], `"${name}" is not a filter here: ${choices(filters)}.`);
    const problem = findUnstorable(value);
    if (problem) throw invalid([IN_QUERY, parameter], problem.message);
    filter[name] = value;
  }
  const sort = (query.get("sort") ?? "")
    .split(",")
    .filter(Boolean)
    .map((term) => {
      const field = term.replace(/^-/, "");
      if (!sorts.includes(field))
        throw invalid([IN_QUERY, "sort"], `"${field}" is not a sort field here: ${choices(sorts)}.`);
      return { field, descending: term.startsWith("-") };
    });
  const pageSize = wholeNumber(query, "page[size]", defaultPageSize, LIMITS.pageSize);
  return { filter, sort, pageSize, page: wholeNumber(query, "page[number]", 1, HIGHEST_PAGE) };
}

export function booleanFilter(name: string, text: string): boolean {
  if (text === "true" || text === "false") return text === "true";
  throw invalid([IN_QUERY, `filter[${name}]`], `filter[${name}] is true or false.`);
}

export interface MemoryList<Item> {
  role?: Resource["list"]["role"];
  items(request: KeyedRequest): Promise<Item[]>;
  /** Each makes a test from the parameter's text. */
  filters?: Record<string, (text: string) => (item: Item) => boolean>;
  /** The first is the default order, and breaks ties. */
  sorts: Record<string, (item: Item) => string | number>;
}

/** A list that is filtered, sorted and paged in memory. */
export function memoryList<Item>({
  role = "viewer",
  items,
  filters = {},
  sorts,
}: MemoryList<Item>): Resource<Item>["list"] {
  const fallback = Object.keys(sorts).map((field) => ({ field, descending: false }));
  return {
    role,
    filters: Object.keys(filters),
    sorts: Object.keys(sorts),
    async page(request, { filter, sort, ...paging }) {
      const tests = Object.entries(filter).flatMap(([name, text]) => filters[name]?.(text) ?? []);
      const found = (await items(request)).filter((item) => tests.every((test) => test(item)));
      const order = [...sort, ...fallback];
      found.sort((a, b) => {
        for (const { field, descending } of order) {
          const [left = 0, right = 0] = [sorts[field]?.(a), sorts[field]?.(b)];
          const difference =
            typeof left === "number" ? left - Number(right) : compareText(left, String(right));
          if (difference !== 0) return descending ? -difference : difference;
        }
        return 0;
      });
      return pageOfList(found, paging);
    },
  };
}
