import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Json } from "@/lib/base/json";
import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";
import { handled, messageOf } from "../common/errors";

/** A value that is not of the type asked for. */
export class Mismatch {
  constructor(readonly detail?: string) {}
}

const MISMATCH = new Mismatch();

export interface ValueType<T> {
  /** Completes "The flag's value is not ...". */
  name: string;
  convert(value: Json): T | Mismatch;
}

export const BOOLEAN: ValueType<boolean> = {
  name: "a boolean",
  convert: (value) => (typeof value === "boolean" ? value : MISMATCH),
};

export const STRING: ValueType<string> = {
  name: "a string",
  convert: (value) => (typeof value === "string" ? value : MISMATCH),
};

export const FLOAT: ValueType<number> = {
  name: "a number",
  convert: (value) => (typeof value === "number" ? value : MISMATCH),
};

export const INT: ValueType<number> = {
  name: "a whole number",
  convert: (value) => (typeof value === "number" && Number.isInteger(value) ? value : MISMATCH),
};

export const STRING_LIST: ValueType<readonly string[]> = {
  name: "a list of strings",
  convert: (value) =>
    Array.isArray(value) && value.every((item) => typeof item === "string") ? value : MISMATCH,
};

export const DURATION: ValueType<number> = {
  name: "a duration",
  convert: (value) => (typeof value === "string" ? durationToMilliseconds(value) : null) ?? MISMATCH,
};

export const ANY: ValueType<Json> = { name: "JSON", convert: (value) => value };

export function jsonType<T>(schema: StandardSchemaV1<unknown, T> | undefined): ValueType<T> {
  if (!schema) return ANY as ValueType<T>;
  return {
    name: "what its schema allows",
    convert(value) {
      try {
        const result = schema["~standard"].validate(value);
        if (!(result instanceof Promise))
          return result.issues ? new Mismatch(describe(result.issues)) : result.value;
        handled(result);
        return new Mismatch("the schema is asynchronous, and a read cannot wait");
      } catch (cause) {
        return new Mismatch(messageOf(cause));
      }
    },
  };
}

function describe([issue]: readonly StandardSchemaV1.Issue[]): string {
  const path = issue?.path?.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
  return [path, issue?.message].filter(Boolean).join(": ");
}
