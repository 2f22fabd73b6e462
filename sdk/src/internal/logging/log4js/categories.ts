export interface Log4jsLevel {
  level: number;
}

export type Categories = ReadonlyMap<string, { level: Log4jsLevel }>;

export const DEFAULT_CATEGORY = "default";

/**
 * log4js keeps its categories in a private Map and has no way to list them. Reading a logger's level asks that Map
 * whether it has the category, so the Map is caught there, during one synchronous call. Where that fails, each
 * category is still found when it is first used.
 */
export function findCategories(readDefaultLevel: () => unknown): Categories | undefined {
  const { has } = Map.prototype;
  const asked: Categories[] = [];
  const spy = function (this: Categories, key: string): boolean {
    if (key === DEFAULT_CATEGORY) asked.push(this);
    return has.call(this, key);
  };
  if (!Reflect.set(Map.prototype, "has", spy)) return undefined;
  try {
    readDefaultLevel();
  } finally {
    Reflect.set(Map.prototype, "has", has);
  }
  return asked.find((map) => typeof map.get(DEFAULT_CATEGORY)?.level?.level === "number");
}
