import { z } from "zod";
import type { Json } from "../json";
import { LIMITS } from "../limits";

export const keySchema = z
  .string({ error: "Enter a key." })
  .min(1, { error: "Enter a key.", abort: true })
  .max(LIMITS.keyLength, `A key has at most ${LIMITS.keyLength} characters.`)
  .regex(
    /^[A-Za-z0-9][\w.-]*$/,
    "A key starts with a letter or digit, followed by letters, digits, - _ or .",
  );

export const nameSchema = z
  .string()
  .trim()
  .max(LIMITS.nameLength, `A name has at most ${LIMITS.nameLength} characters.`);

export const descriptionSchema = z
  .string()
  .max(LIMITS.descriptionLength, `A description has at most ${LIMITS.descriptionLength} characters.`);

export const percentageSchema = z
  .number({ error: "Enter a percentage from 0 to 100." })
  .min(0, "A percentage is at least 0.")
  .max(100, "A percentage is at most 100.");

/** RFC 3339 with `Z` or a numeric offset; the output is always in UTC. */
export const instantSchema = z.iso
  .datetime({ offset: true, error: "Use a time such as 2030-06-13T11:55:00Z, with Z or a numeric offset." })
  .transform((text) => new Date(text).toISOString())
  .refine((utc) => /^(19[7-9]|[2-9]\d\d)\d-/.test(utc), "Use a year from 1970 to 9999.");

/** The version that the writer last saw. Without one the write is unconditional. */
export const versionSchema = z.int().nonnegative().nullish();

/** Any JSON, kept as it is. `parseInput` has already checked what is inside. */
export const jsonSchema = z.unknown().refine((value) => value !== undefined, "Enter a value.") as z.ZodType<
  Json,
  Json
>;

/** A field that may be left out or `null`, and is stored as `fallback` then. */
export function orDefault<S extends z.ZodType>(
  schema: S,
  fallback: () => z.output<S>,
): z.ZodPipe<z.ZodOptional<z.ZodNullable<S>>, z.ZodTransform<z.output<S>, z.output<S> | null | undefined>> {
  return schema.nullish().transform((value) => value ?? fallback()) as never;
}

/** A field that may be left out or `null`, and is left out of what is stored then. */
export function omittable<S extends z.ZodType>(
  schema: S,
): z.ZodOptional<z.ZodType<z.output<S> | undefined, z.input<S> | null>> {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional() as never;
}

/** Reports each item whose key an earlier item has. */
export function reportDuplicates(
  keys: readonly (string | undefined)[],
  report: (index: number, key: string) => void,
): void {
  const seen = new Set<string>();
  keys.forEach((key, index) => {
    if (key === undefined) return;
    if (seen.has(key)) report(index, key);
    seen.add(key);
  });
}
