import type { z } from "zod";
import { formatPath, invalid, type Path } from "@/lib/base/errors";
import { nearestName } from "@/lib/base/fields/near-name";
import { findUnknownField } from "@/lib/base/fields/unknown-field";
import { isRecord } from "@/lib/base/json";
import { knownFields, refusedBy } from "@/lib/base/schema/unknown-fields";
import type { VerbSpec } from "@/lib/kernel/write/verb";
import { inputFields, wireName, type Resource } from "./resource";

type Fields = Record<string, unknown>;
type Naming = Pick<Resource, "rename">;

/**
 * Reads the fields that the verb knows, by their names on the wire. Others are ignored, unless that could widen who
 * is affected. `shown` is what a GET returns, and a client may send any of that back.
 */
export function pickFields(
  resource: Naming,
  verb: VerbSpec,
  given: Fields,
  at: Path,
  shown?: z.ZodObject,
): Fields {
  const fields = Object.entries(inputFields(verb)).map(([field, schema]) => ({
    field,
    schema,
    name: wireName(resource, field),
  }));
  const which = refusedBy(verb.input, "suspect");
  if (which !== "none") {
    const unknown = findUnknownField(given, {
      ...knownFields(Object.fromEntries(fields.map(({ name, schema }) => [name, schema])), which),
      readOnly: Object.keys(shown?.shape ?? {}).map((field) => wireName(resource, field)),
    });
    if (unknown) throw invalid([...at, unknown.name], unknown.message);
  }
  return Object.fromEntries(
    fields.filter(({ name }) => Object.hasOwn(given, name)).map(({ field, name }) => [field, given[name]]),
  );
}

/** Where a writer may put a field by mistake. */
const PLACES: readonly Path[] = [[], ["meta"], ["data"], ["data", "attributes"], ["data", "relationships"]];

/** A document has these for its own purposes, and so has an alert that calls an action. */
const ENVELOPE = ["id", "type", "version", "key", "name", "description", "reason", "tags"];

/** Refuses a field that the verb lacks and the body has elsewhere: `{"enabled": false}` outside `meta` would flip a flag. */
export function refuseMisplaced(
  resource: Naming,
  verb: VerbSpec,
  taken: Fields,
  body: unknown,
  at: Path,
): void {
  const lacking = Object.keys(inputFields(verb))
    .filter((field) => !Object.hasOwn(taken, field) && !ENVELOPE.includes(field))
    .map((field) => wireName(resource, field));
  for (const place of PLACES) {
    const holder = place.reduce((outer, step) => (isRecord(outer) ? outer[step] : undefined), body);
    if (!isRecord(holder) || formatPath(place) === formatPath(at)) continue;
    for (const [name, value] of Object.entries(holder)) {
      const meant = value === null ? undefined : nearestName(name, lacking);
      if (meant)
        throw invalid(
          [...place, name],
          `"${name}" is not read here. Did you mean "${formatPath([...at, meant])}"?`,
        );
    }
  }
}
