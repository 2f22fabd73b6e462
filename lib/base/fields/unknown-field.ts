import { sameJson } from "../json";
import { truncate } from "../text/format";
import { nearestName, stemOf } from "./near-name";
import {
  IDLE_WHEN_FALSE,
  IDLE_WHEN_TRUE,
  NOTES,
  OTHER_NAMES,
  RESTRICTIONS,
  RESTRICTIONS_BESIDE,
} from "./vocabulary";

/**
 * Which unknown fields an object refuses.
 * - `suspect`: those that look like one of its fields, or like a restriction. For a resource's attributes.
 * - `all_but_notes`: all but notes such as `comment`. For a rule, where any other field may be meant to narrow it.
 * - `all`: for a file in our own format.
 */
export type Refusing = "suspect" | "all_but_notes" | "all";

export interface KnownFields {
  names: readonly string[];
  refusing: Refusing;
  /** Fields that are no input, yet come back with what was read. */
  readOnly?: readonly string[];
  /** The field inside which one of this name belongs, if any. */
  holderOf?(name: string): string | undefined;
}

const LONGEST_NAME_SHOWN = 60;

/** `only_user_ids` may stand for `user`, and `is_active` for `active`. */
function readingsOf(name: string): string[] {
  const stem = stemOf(name);
  return [stem, stemOf(stem.replace(/^(only|is|target|for)(?=.)|(?<=.)(id|key|name|only)$/g, ""))];
}

/** A plural counts as a note only if it is listed: in a rule, `ids` and `versions` are not notes. */
function isNote(name: string): boolean {
  return NOTES.has(name.toLowerCase().replace(/[^a-z]/g, ""));
}

/** A real field of these names decides something: a rule's id is part of its buckets' salt. */
const IDENTIFYING = ["id", "key", "version"];

function onlyDescribes(field: string): boolean {
  return isNote(field) && !IDENTIFYING.includes(field);
}

/** The field that `name` was probably meant to be. */
function meantField(name: string, names: readonly string[]): string | undefined {
  const readings = readingsOf(name);
  return (
    names.find((field) => stemOf(field) === readings[0]) ??
    names.find((field) => readings.some((reading) => OTHER_NAMES.get(stemOf(field))?.has(reading))) ??
    names.find((field) => !isNote(field) && readings.includes(stemOf(field))) ??
    nearestName(name, names)
  );
}

function isIdleSwitch(name: string, value: unknown): boolean {
  const idle =
    value === true ? IDLE_WHEN_TRUE : value === false || value === "false" ? IDLE_WHEN_FALSE : null;
  return readingsOf(name).some((reading) => idle?.has(reading));
}

function restricts(name: string, names: readonly string[]): boolean {
  const beside = names.flatMap((field) => RESTRICTIONS_BESIDE.get(stemOf(field)) ?? []);
  const lists = [RESTRICTIONS, IDLE_WHEN_TRUE, IDLE_WHEN_FALSE, ...beside];
  return readingsOf(name).some((reading) => lists.some((list) => list.has(reading)));
}

function problemOf(name: string, given: Record<string, unknown>, known: KnownFields): string | undefined {
  const { names, refusing } = known;
  const value = given[name];
  const meant = meantField(name, names);
  if (refusing !== "all") {
    if (value === null || value === undefined) return undefined;
    if (meant && (onlyDescribes(meant) || sameJson(value, given[meant]))) return undefined;
    if (isNote(name) && meant !== name.toLowerCase()) return undefined;
    // A document counts its own versions, while text would be an app's version.
    if (name === "version" && Number.isInteger(value)) return undefined;
    if (!meant && isIdleSwitch(name, value)) return undefined;
  }

  const unknown = `There is no field "${truncate(name, LONGEST_NAME_SHOWN)}" here.`;
  if (meant) return `${unknown} Did you mean "${meant}"?`;
  const holder = known.holderOf?.(name);
  if (holder) return `${unknown} Did you mean to put it inside "${holder}"?`;
  const isMarkedAsNote = /^([_$#]|x[-_])/i.test(name);
  const refused =
    refusing === "all" || restricts(name, names) || (refusing === "all_but_notes" && !isMarkedAsNote);
  return refused ? `${unknown} The fields are ${names.join(", ")}.` : undefined;
}

/** The first unknown field of one object that cannot safely be ignored, and what to tell its writer. */
export function findUnknownField(
  given: Record<string, unknown>,
  known: KnownFields,
): { name: string; message: string } | undefined {
  for (const name of Object.keys(given)) {
    if (known.names.includes(name) || known.readOnly?.includes(name)) continue;
    const message = problemOf(name, given, known);
    if (message) return { name, message };
  }
  return undefined;
}
