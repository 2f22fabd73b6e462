import { z } from "zod";
import { invalid, moveIssues, type Path } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { parseInput, parseShape } from "@/lib/base/schema/parse";
import type { VerbSpec } from "@/lib/kernel/write/verb";
import { writeOptionsSchema, type WriteOptions } from "@/lib/kernel/write/write";
import { readJson } from "../router/body";
import type { KeyedRequest } from "../router/route";
import { pickFields, refuseMisplaced } from "./fields";
import { checkIdentity } from "./identity";
import { refuseRepeated } from "./parameters";
import { inputFields, wireName, type Resource } from "./resource";

type Fields = Record<string, unknown>;

const objectSchema = z.custom<Fields>(isRecord, "Expected a JSON object.");

const metaDocument = z.object({ meta: objectSchema.nullish() }, { error: "The body is a JSON object." });

/** Alertmanager, like Grafana, by default calls the same address again when an alert ends. */
const resolvedAlertSchema = z.object({ status: z.literal("resolved"), alerts: z.array(z.unknown()) });

const namedAlertSchema = z.object({
  commonLabels: z.object({ alertname: z.string().max(LIMITS.nameLength) }),
});

/** A version in the document as it was read, or beside `meta`. One among other fields may be an alert's own. */
const versionedBody = z.union([
  z
    .object({ data: z.object({ attributes: z.object({ version: z.int() }) }) })
    .transform(({ data }) => data.attributes),
  z.strictObject({ version: z.int(), meta: z.unknown().optional() }),
]);

const resourceDocument = metaDocument.extend({
  data: z.object(
    {
      type: z.string({ error: "Give the resource's type." }),
      id: z.string().nullish(),
      attributes: objectSchema,
    },
    { error: 'The body is a JSON:API document: {"data": {"type": …, "attributes": {…}}}.' },
  ),
});

/** A verb's input as a request gave it. */
export interface Submission {
  input: Fields;
  options: WriteOptions;
  /** Where the input's fields stand in the body. */
  at: Path;
  /** The body says that an alert has ended, which asks for nothing. */
  resolvedAlert?: boolean;
  /** The name of the alert that the body tells of. */
  alertName?: string;
}

function optionsOf(meta: Fields | null | undefined): WriteOptions {
  return parseInput(writeOptionsSchema, { comment: meta?.comment ?? meta?.reason }, ["meta"]);
}

export async function readResource(
  request: KeyedRequest,
  resource: Resource,
  verb: VerbSpec,
): Promise<Submission> {
  const body = await readJson(request.incoming, LIMITS.managementBodyBytes);
  const { data, meta } = parseShape(resourceDocument, body);
  if (data.type !== resource.type) throw invalid(["data", "type"], `The type here is "${resource.type}".`);
  if (request.params.id !== undefined) await checkIdentity(resource, request, data);
  const fromId = resource.idField && data.id ? { [resource.idField]: data.id } : {};
  const at = ["data", "attributes"];
  const fields = pickFields(resource, verb, data.attributes, at, resource.fields);
  refuseMisplaced(resource, verb, fields, body, at);
  return {
    input: { ...fromId, ...fields, ...request.params },
    options: optionsOf(meta),
    at,
  };
}

/** A query holds only text. It is read as a boolean or a number for a field that takes no text. */
function fromQuery(query: URLSearchParams, resource: Pick<Resource, "rename">, verb: VerbSpec): Fields {
  const given: Fields = Object.fromEntries(query);
  for (const [field, schema] of Object.entries(inputFields(verb))) {
    const name = wireName(resource, field);
    refuseRepeated(query, name);
    const text = String(given[name]);
    if (!/^(true|false|0|[1-9]\d*)$/.test(text)) continue;
    const [issue] = schema.safeParse(text).error?.issues ?? [];
    if (issue?.code === "invalid_type") given[name] = JSON.parse(text);
  }
  return given;
}

/** The arguments of an action or a deletion. */
export async function readArguments(
  request: KeyedRequest,
  resource: Pick<Resource, "rename">,
  verb: VerbSpec,
): Promise<Submission> {
  const body = await readJson(request.incoming, LIMITS.managementBodyBytes);
  const given = { ...fromQuery(request.query, resource, verb), ...parseShape(metaDocument, body).meta };
  // If this were ignored, a release could lift a kill that its caller has not seen.
  const { version } = versionedBody.safeParse(body).data ?? {};
  if (version && Object.hasOwn(inputFields(verb), "version")) given.version ??= version;
  const fields = pickFields(resource, verb, given, ["meta"]);
  refuseMisplaced(resource, verb, fields, body, ["meta"]);
  return {
    input: { ...fields, ...request.params },
    options: optionsOf(given),
    at: ["meta"],
    resolvedAlert: resolvedAlertSchema.safeParse(body).success,
    alertName: namedAlertSchema.safeParse(body).data?.commonLabels.alertname,
  };
}

/** Rethrows a verb's error with its issues at their place in the request's body. */
export function relocate(error: unknown, resource: Pick<Resource, "rename">, at: Path): never {
  throw moveIssues(error, ([field, ...rest]) =>
    field === undefined ? at : [...at, wireName(resource, String(field)), ...rest],
  );
}
