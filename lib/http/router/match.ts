import { invalid } from "@/lib/base/errors";
import type { Route } from "./route";

export interface Match {
  /** The routes at this path, by method. */
  methods: ReadonlyMap<string, Route>;
  params: Record<string, string>;
}

export function decodePathPart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw invalid([], "The path has a malformed percent escape.");
  }
}

export function createMatcher(routes: readonly Route[]): (path: string) => Match | undefined {
  const byPath = new Map<string, Map<string, Route>>();
  for (const route of routes) {
    const methods = byPath.get(route.path) ?? new Map<string, Route>();
    if (methods.has(route.method)) throw new Error(`Two routes answer ${route.method} ${route.path}.`);
    byPath.set(route.path, methods.set(route.method, route));
  }
  const fixed = new Map(
    [...byPath]
      .filter(([path]) => !path.includes(":"))
      .map(([path, methods]) => [path, { methods, params: {} }]),
  );
  const patterns = [...byPath]
    .filter(([path]) => path.includes(":"))
    .map(([path, methods]) => ({
      methods,
      pattern: new RegExp(`^${path.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`),
    }));

  function matchPattern(path: string): Match | undefined {
    for (const { methods, pattern } of patterns) {
      const parts = pattern.exec(path)?.groups;
      if (parts)
        return {
          methods,
          params: Object.fromEntries(
            Object.entries(parts).map(([name, part]) => [name, decodePathPart(part)]),
          ),
        };
    }
    return undefined;
  }

  // A logger may be called `bulk`: the methods that a fixed path lacks go to the pattern that also matches it.
  for (const [path, match] of fixed) {
    const other = matchPattern(path);
    if (other)
      fixed.set(path, { methods: new Map([...other.methods, ...match.methods]), params: other.params });
  }
  return (path) => fixed.get(path) ?? matchPattern(path);
}
