import { compareText, isRecord, type Context } from "@/lib/base/json";

export interface ContextKey {
  /** An entity's kind, such as `user`, or the name of a flat id. */
  kind: string;
  key: string;
}

const FLAT_IDS = ["distinctId", "targetingKey"];
const DOTTED_KEY = /\.key$/;

export function isPersonId({ kind }: ContextKey): boolean {
  return kind === "user" || FLAT_IDS.includes(kind);
}

/** The ids in a context, in its own order. The service is left out: a user is the same to every service. */
export function keysOf(context: Context): ContextKey[] {
  return Object.entries(context).flatMap(([name, value]) => {
    const isId = FLAT_IDS.includes(name) || DOTTED_KEY.test(name);
    const key = isRecord(value) ? value.key : isId ? value : undefined;
    const kind = name.replace(DOTTED_KEY, "");
    const usable = kind !== "service" && key !== "" && (typeof key === "string" || typeof key === "number");
    return usable ? [{ kind, key: String(key) }] : [];
  });
}

/** The attribute by which a condition names this id. */
export function attributeOf({ kind }: ContextKey): string {
  return FLAT_IDS.includes(kind) ? kind : `${kind}.key`;
}

export function isIdAttribute(attribute: string): boolean {
  return FLAT_IDS.includes(attribute) || (DOTTED_KEY.test(attribute) && attribute !== "service.key");
}

/** Contexts with the same ids are one, whatever else changes. One without an id is known by its content. */
export function contextIdentity(context: Context, json: string): string {
  const keys = keysOf(context).sort((a, b) => compareText(a.kind, b.kind));
  return keys.length > 0 ? JSON.stringify(keys.map(({ kind, key }) => [kind, key])) : json;
}
