import { DimmerError } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";
import type { Kind } from "./configuration";

/** The newest form of document that this program understands. */
export const SCHEMA_VERSION = 2;

/** The fields of an object, each with the shape of the objects that it lists or maps, if it has any. */
type Shape = ReadonlyMap<string, Shape | undefined>;

function shape(plain: string, nested: Record<string, Shape> = {}): Shape {
  return new Map([...plain.split(" ").map((name) => [name, undefined] as const), ...Object.entries(nested)]);
}

const conditions = shape("attribute operator value caseInsensitive negate");
const rules = shape(
  "id description priority logic rolloutPercentage rolloutSeed stickyBy variantKey variantWeights",
  { conditions },
);
const levels = { environments: shape("level", { rules: shape("level", { conditions }) }) };

/** What version 1 has. It is a record of the past: never add to it. */
const VERSION_1: Record<Kind, Shape> = {
  environment: shape("key name color position protected"),
  flag: shape("key name description tags owner type clientVisible archived variants defaultVariantKey", {
    environments: shape("enabled killSwitch defaultVariantKey dependsOn holdoutId", { rules }),
  }),
  segment: shape("key name description logic", { conditions }),
  holdout: shape("key name description percentage stickyBy"),
  logger: shape("key name level group", levels),
  group: shape("key name level parent", levels),
  boost: shape("key logger group environment level expiresAt service except reason startedBy", {
    conditions,
  }),
};

const VERSION_1_OPERATORS: ReadonlySet<unknown> = new Set(
  `eq neq in not_in contains not_contains starts_with ends_with regex gt gte lt lte before after semver_eq semver_gt
   semver_gte semver_lt semver_lte in_cidr in_cohort not_in_cohort is_set is_not_set flag_variant`.split(
    /\s+/,
  ),
);

function fits(object: unknown, known: Shape): boolean {
  if (!isRecord(object) || (known === conditions && !VERSION_1_OPERATORS.has(object.operator))) return false;
  return Object.entries(object).every(([name, value]) => {
    if (value == null) return true;
    const nested = known.get(name);
    return nested ? Object.values(value).every((member) => fits(member, nested)) : known.has(name);
  });
}

/** The oldest version that reads a document rightly. An older program can so serve all that uses nothing new. */
export function schemaVersionOf(kind: Kind, document: object | null): number {
  return !document || fits(document, VERSION_1[kind]) ? 1 : 2;
}

/** A field that this program does not know may narrow a rule, so ignoring it could give a feature to everyone. */
export function refuseIfNewer(what: string, version: number): void {
  if (version <= SCHEMA_VERSION) return;
  throw new DimmerError(
    "unavailable",
    `${what} was written by a newer Dimmer (schema version ${version}; this one reads up to ${SCHEMA_VERSION}): upgrade this node.`,
  );
}
