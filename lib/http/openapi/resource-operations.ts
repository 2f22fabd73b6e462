import { LIMITS } from "@/lib/base/limits";
import { writeOptionsSchema } from "@/lib/kernel/write/write";
import { inputFields, type Resource } from "../jsonapi/resource";
import { resourceWrites, type ResourceWrite } from "../jsonapi/routes";
import { JSON_API } from "../router/reply";
import { objectOf, reference, toJsonSchema, wireSchema, type JsonSchema } from "./schemas";

/** The parts of an OpenAPI operation that depend on what the route carries. */
export interface Payloads {
  parameters?: object[];
  requestBody?: object;
  responses: Record<string, object>;
}

const content = (schema: JsonSchema): object => ({ [JSON_API]: { schema } });

export function resourceSchema(resource: Resource): JsonSchema {
  return objectOf({
    type: { const: resource.type },
    id: { type: "string" },
    attributes: wireSchema(resource, resource.fields.shape),
  });
}

function listPayloads({ type, list }: Resource): Payloads {
  const parameter = (name: string, schema: JsonSchema, description?: string): object => ({
    name,
    in: "query",
    schema,
    description,
  });
  const link = { type: "string", format: "uri" };
  const linkOrNull = { ...link, type: ["string", "null"] };
  const page = objectOf({
    data: { type: "array", items: reference(type) },
    links: objectOf({ self: link, first: link, last: link, prev: linkOrNull, next: linkOrNull }),
    meta: objectOf({ pagination: reference("pagination") }),
  });
  return {
    parameters: [
      parameter("page[number]", { type: "integer", minimum: 1 }),
      parameter("page[size]", { type: "integer", minimum: 1, maximum: LIMITS.pageSize }),
      parameter(
        "sort",
        { type: "string" },
        `Any of ${list.sorts.join(", ")}, with - before it for descending.`,
      ),
      ...list.filters.map((name) => parameter(`filter[${name}]`, { type: "string" })),
    ],
    responses: { 200: { description: "One page.", content: content(page) } },
  };
}

function memberResponse({ type }: Resource): object {
  return { description: "The resource as it is now.", content: content(objectOf({ data: reference(type) })) };
}

function writePayloads(resource: Resource, { kind, verb }: ResourceWrite): Payloads {
  const held = {
    202: {
      description: "Not applied: it affects a protected environment, and `data` is its change request.",
    },
  };
  if (kind === "remove") return { responses: { 204: { description: "Deleted." }, ...held } };

  const fields = inputFields(verb);
  const body =
    kind === "action"
      ? objectOf({ meta: wireSchema(resource, { ...fields, ...writeOptionsSchema.shape }) }, [])
      : objectOf(
          {
            data: objectOf({ type: { const: resource.type }, attributes: wireSchema(resource, fields) }),
            meta: toJsonSchema(writeOptionsSchema),
          },
          ["data"],
        );
  return {
    requestBody: { required: kind !== "action", content: content(body) },
    responses: { [kind === "create" ? 201 : 200]: memberResponse(resource), ...held },
  };
}

/** By `METHOD path`. */
export function resourcePayloads(resource: Resource): [string, Payloads][] {
  const base = `/api/v1/${resource.path}`;
  return [
    [`GET ${base}`, listPayloads(resource)],
    [`GET ${base}/:id`, { responses: { 200: memberResponse(resource) } }],
    ...resourceWrites(resource).map((write): [string, Payloads] => [
      `${write.method} ${write.path}`,
      writePayloads(resource, write),
    ]),
  ];
}
