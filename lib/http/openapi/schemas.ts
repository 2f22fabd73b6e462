import { z } from "zod";
import { wireName, type Resource } from "../jsonapi/resource";

export type JsonSchema = Record<string, unknown>;

/** Describes what a schema accepts, which also covers what it gives. Checks written as code do not show. */
export function toJsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema, ...converted } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return converted;
}

/** Some of a resource's fields, under their wire names. */
export function wireSchema(resource: Resource, fields: Readonly<Record<string, z.ZodType>>): JsonSchema {
  const named = Object.entries(fields)
    .filter(([field]) => field !== "id")
    .map(([field, schema]) => [wireName(resource, field), schema]);
  return toJsonSchema(z.object(Object.fromEntries(named)));
}

export function objectOf(
  properties: Record<string, JsonSchema>,
  required = Object.keys(properties),
): JsonSchema {
  return { type: "object", properties, required };
}

export function reference(name: string): JsonSchema {
  return { $ref: `#/components/schemas/${name}` };
}

export const ERRORS_SCHEMA = toJsonSchema(
  z.object({
    errors: z.array(
      z.object({
        status: z.string(),
        code: z.string(),
        title: z.string(),
        detail: z.string().describe("The cause, in plain words."),
        source: z.object({ pointer: z.string(), parameter: z.string() }).partial().optional(),
      }),
    ),
  }),
);

export const PAGINATION_SCHEMA = toJsonSchema(
  z.object({ page: z.int(), size: z.int(), total: z.int(), total_pages: z.int() }),
);
