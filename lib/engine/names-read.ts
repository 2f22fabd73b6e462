import type { Engine } from "./types";

/** The fields of a snapshot that hold attribute paths: those of conditions and bucketing, and JSON Logic's. */
const PATH_FIELDS = new Set(["attribute", "stickyBy", "stickiness", "var", "missing", "missing_some"]);
const ID_NAMES = ["user", "key", "distinctId", "targetingKey"];

const namesByEngine = new WeakMap<Engine, ReadonlySet<string>>();

function collect(value: unknown, isPath: boolean, names: Set<string>): void {
  if (typeof value === "string" && isPath) for (const name of value.split(".")) names.add(name);
  if (typeof value !== "object" || value === null) return;
  if (Array.isArray(value)) for (const item of value) collect(item, isPath, names);
  else
    for (const [field, member] of Object.entries(value))
      if (field !== "value") collect(member, PATH_FIELDS.has(field), names);
}

/** Every step of every attribute path that a snapshot's rules read. */
export function namesRead(engine: Engine): ReadonlySet<string> {
  const known = namesByEngine.get(engine);
  if (known) return known;
  const names = new Set(ID_NAMES);
  collect(engine.content(), false, names);
  namesByEngine.set(engine, names);
  return names;
}
