import { formatPath, type Issue } from "@/lib/base/errors";
import { findUnknownField, type KnownFields } from "@/lib/base/fields/unknown-field";
import { isRecord, type Json } from "@/lib/base/json";
import { truncate } from "@/lib/base/text/format";
import type { Condition } from "../conditions/condition";
import { logicMistake } from "../conditions/logic/mistake";
import { LEVELS, type Level } from "../level";
import type { LevelRule } from "./rule-schema";
import type { Collection, SnapshotFlag, SnapshotMembers, SnapshotRule } from "./snapshot";
import { fitsType } from "./variant-value";

// A snapshot may come from a file that someone edited, and the SDK has no schemas, so these checks run when a member
// is compiled. They leave out a condition's operator and value: the condition compiler makes just that condition
// unsupported.

type Check = (value: unknown) => Issue | undefined;

const LONGEST_VALUE_SHOWN = 40;

function shown(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? JSON.stringify(truncate(value, LONGEST_VALUE_SHOWN)) : String(value);
}

function wrong(value: unknown, expected: string): Issue {
  return { path: [], message: `It must be ${expected}, but it is ${shown(value)}.` };
}

function is(expected: string, fits: (value: unknown) => boolean): Check {
  return (value) => (fits(value) ? undefined : wrong(value, expected));
}

/** A file written by hand may leave it out. */
function optional(check: Check): Check {
  return (value) => (value === undefined ? undefined : check(value));
}

function nullish(check: Check): Check {
  return (value) => (value === undefined || value === null ? undefined : check(value));
}

function under(step: string | number, { path, message }: Issue): Issue {
  return { path: [step, ...path], message };
}

function listOf(check: Check): Check {
  return (value) => {
    if (!Array.isArray(value)) return wrong(value, "a list");
    for (let index = 0; index < value.length; index++) {
      const issue = check(value[index]);
      if (issue) return under(index, issue);
    }
    return undefined;
  };
}

/** If a schema gains a field, this type makes it a compile error until the field has a check here. */
function objectOf<T>(fields: Record<keyof T, Check>): Check {
  const checks = Object.entries<Check>(fields);
  // A newer server may send more fields, so an unknown one is a defect only if it looks like a typo or a restriction.
  const known: KnownFields = { names: Object.keys(fields), refusing: "suspect" };
  return (value) => {
    if (!isRecord(value)) return wrong(value, "an object");
    const unknown = findUnknownField(value, known);
    if (unknown) return { path: [], message: unknown.message };
    for (const [name, check] of checks) {
      const issue = check(value[name]);
      if (issue) return under(name, issue);
    }
    return undefined;
  };
}

const checkedElsewhere: Check = () => undefined;
const text = is("text", (value) => typeof value === "string");
const name = is("a name", (value) => typeof value === "string" && value !== "");
const boolean = is("true or false", (value) => typeof value === "boolean");
const number = is("a number", Number.isFinite);
const weight = is("a number from 0", (value) => Number.isFinite(value) && (value as number) >= 0);
const percentage = is("a number from 0 to 100", (value) => !weight(value) && (value as number) <= 100);
const level = is(`one of ${LEVELS.join(", ")}`, (value) => LEVELS.includes(value as Level));

const logic: Check = (value) => {
  const message = logicMistake(value);
  return message === undefined ? undefined : { path: [], message };
};

const conditions = listOf(
  objectOf<Condition>({
    attribute: nullish(text),
    operator: checkedElsewhere,
    value: checkedElsewhere,
    caseInsensitive: nullish(boolean),
    negate: nullish(boolean),
    lookup: nullish(text),
    asImported: nullish(boolean),
  }),
);

const rule = objectOf<SnapshotRule>({
  id: optional(text),
  priority: optional(number),
  conditions: optional(conditions),
  logic,
  rolloutPercentage: nullish(percentage),
  rolloutSeed: nullish(text),
  stickyBy: nullish(name),
  bucketing: checkedElsewhere,
  variantKey: nullish(name),
  variantWeights: nullish(listOf(objectOf({ variantKey: name, weight }))),
});

const flagFields = objectOf<SnapshotFlag>({
  key: text,
  type: optional(text),
  clientVisible: optional(boolean),
  variants: listOf(objectOf({ key: name, value: checkedElsewhere })),
  floatValues: nullish(boolean),
  defaultVariantKey: name,
  enabled: optional(boolean),
  killSwitch: optional(boolean),
  environmentDefaultVariantKey: nullish(name),
  dependsOn: nullish(name),
  holdoutId: nullish(name),
  rules: listOf(rule),
});

/**
 * Whether a variant's value lacks the flag's type, like the text `"false"` in a boolean flag, which is truthy. If no
 * variant has that type, the flag's `type` is what is wrong, and evaluation does not use it.
 */
export function isMistyped({ type, variants }: SnapshotFlag, value: Json): boolean {
  if (fitsType(type, value)) return false;
  const isQuoted = type === "boolean" && typeof value === "string" && /^(true|false)$/i.test(value);
  return isQuoted || variants.some((variant) => fitsType(type, variant?.value));
}

const flag: Check = (value) => {
  const issue = flagFields(value);
  if (issue) return issue;
  const sound = value as SnapshotFlag;
  const index = sound.variants.findIndex((variant) => isMistyped(sound, variant.value));
  if (index < 0) return undefined;
  const { message } = wrong(sound.variants[index]?.value, `a ${sound.type} flag's value`);
  return { path: ["variants", index, "value"], message };
};

const levelRule = objectOf<LevelRule>({ conditions, level });
const levels = {
  key: text,
  level: nullish(level),
  environmentLevel: nullish(level),
  rules: optional(listOf(levelRule)),
};

const MEMBERS: Record<Collection, Check> = {
  flags: flag,
  segments: objectOf<SnapshotMembers["segments"]>({ key: text, conditions, logic }),
  holdouts: objectOf<SnapshotMembers["holdouts"]>({ key: text, percentage, stickyBy: nullish(name) }),
  loggers: objectOf<SnapshotMembers["loggers"]>({ ...levels, group: nullish(name) }),
  groups: objectOf<SnapshotMembers["groups"]>({ ...levels, parent: nullish(name) }),
  boosts: objectOf<SnapshotMembers["boosts"]>({
    key: text,
    logger: nullish(name),
    group: nullish(name),
    level,
    expiresAt: text,
    service: nullish(name),
    instance: nullish(name),
    conditions: optional(conditions),
    except: optional(listOf(text)),
  }),
};

/** The first field of a member that has the wrong type or a misspelt name. */
export function findDefect(collection: Collection, member: unknown): Issue | undefined {
  return MEMBERS[collection](member);
}

export function isSoundLevelRule(value: unknown): value is LevelRule {
  return levelRule(value) === undefined;
}

export function describeDefect({ path, message }: Issue): string {
  return path.length > 0 ? `${formatPath(path)}: ${message}` : message;
}
