import { isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { findUnstorable } from "@/lib/base/schema/parse";
import { KIB } from "@/lib/base/size";
import { parseExactJson } from "@/lib/base/text/exact-json";
import { asText } from "@/lib/engine/conditions/coerce";
import { readPath } from "@/lib/engine/context/attribute";
import { ID_ATTRIBUTES } from "@/lib/engine/context/bucketing-id";
import { withAttribute } from "@/lib/engine/context/with-attribute";

/** One attribute as it stands in the form. */
export interface ContextRow {
  attribute: string;
  text: string;
}

export type ParsedContext = { context: Context; error?: undefined } | { context?: undefined; error: string };

/** A number, `true`, `false`, `null` or JSON is that; anything else, `007` and `1.10` included, is text. */
function valueOf(text: string): unknown {
  try {
    const value: unknown = parseExactJson(text);
    return /^["[{]/.test(text) || String(value) === text ? value : text;
  } catch {
    return text;
  }
}

function textOf(value: unknown): string {
  return typeof value === "string" && value !== "" && valueOf(value.trim()) === value
    ? value
    : JSON.stringify(value);
}

export function toRows(context: Context, prefix = ""): ContextRow[] {
  return Object.entries(context).flatMap(([name, value]) => {
    const names = isRecord(value) ? Object.keys(value) : [];
    const opens = names.length > 0 && names.every((inner) => /^[^.\s]+$/.test(inner));
    return opens
      ? toRows(value as Context, `${prefix}${name}.`)
      : { attribute: prefix + name, text: textOf(value) };
  });
}

function checked(context: Context): ParsedContext {
  const issue = findUnstorable(context);
  if (issue) return { error: issue.message };
  const tooLarge = JSON.stringify(context).length > LIMITS.contextBytes;
  return tooLarge ? { error: `A context takes at most ${LIMITS.contextBytes / KIB} KiB.` } : { context };
}

/** A row without a name or a value is left out, so that the attribute counts as missing. */
export function contextFromRows(rows: readonly ContextRow[]): ParsedContext {
  const filled = rows
    .map(({ attribute, text }) => ({ path: attribute.trim(), text: text.trim() }))
    .filter(({ path, text }) => path !== "" && text !== "");
  for (const [index, { path }] of filled.entries()) {
    const other = filled.find((row, at) => at !== index && `${row.path}.`.startsWith(`${path}.`))?.path;
    if (other)
      return {
        error:
          other === path ? `${path} is given twice.` : `${path} cannot have a value and also hold ${other}.`,
      };
  }
  return checked(
    filled.reduce<Context>((context, { path, text }) => withAttribute(context, path, valueOf(text)), {}),
  );
}

export function readJsonContext(text: string): ParsedContext {
  let value: unknown;
  try {
    // Trimming also drops a byte-order mark.
    value = parseExactJson(text.trim() || "{}");
  } catch (error) {
    const hint = /[“”]/.test(text)
      ? 'Use straight quotes (") in place of curly ones.'
      : (error as Error).message;
    return { error: `This is not valid JSON. ${hint}` };
  }
  if (isRecord(value)) return checked(value);
  return {
    error: `A context is a JSON object, such as {"user": {"key": "u1"}}${Array.isArray(value) ? ", not a list" : ""}.`,
  };
}

/** What people would call a context: its id, or else the key of its first entity. */
export function contextName(context: Context): string | null {
  const candidates = [...ID_ATTRIBUTES, ...Object.keys(context).map((kind) => `${kind}.key`)];
  return candidates.map((path) => asText(readPath(context, path))).find(Boolean) ?? null;
}

/** `user.key: u1, user.plan: pro` */
export function summariseContext(context: Context): string {
  return toRows(context)
    .map(({ attribute, text }) => `${attribute}: ${text}`)
    .join(", ");
}
