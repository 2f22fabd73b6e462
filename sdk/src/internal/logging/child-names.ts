import type { LevelNameOptions } from "./level-scale";

type Bindings = Readonly<Record<string, unknown>>;

/** For libraries with no registry, whose loggers form a tree of children under one root. */
export interface LoggerTreeOptions extends LevelNameOptions {
  /** The root logger's name. */
  name?: string;
  /**
   * The binding that names a child under its parent (`name` by default), or a function that returns the child's
   * whole name. A child with no name is one more instance of its parent.
   */
  childName?: string | ((bindings: Bindings, parentName: string) => string | null | undefined);
  /** The most names to track, 2,000 by default. Children past it follow their parent. */
  maxLoggers?: number;
}

export const DEFAULT_ROOT_NAME = "app";

export function nameChild(
  { childName = "name" }: LoggerTreeOptions,
  bindings: unknown,
  parent: string,
): string {
  if (typeof bindings !== "object" || bindings === null) return parent;
  if (typeof childName === "function") return childName(bindings as Bindings, parent) || parent;
  const own = (bindings as Bindings)[childName];
  if (typeof own !== "string" || own === "" || own === parent) return parent;
  return parent === "root" || own.startsWith(`${parent}.`) ? own : `${parent}.${own}`;
}
