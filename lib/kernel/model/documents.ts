import type { z } from "zod";
import { compareText, sameJson } from "@/lib/base/json";
import { parseInput } from "@/lib/base/schema/parse";
import { flagSchema } from "@/lib/features/flags/model/flag";
import { UNSET_FLAG_ENVIRONMENT } from "@/lib/features/flags/model/flag-environment";
import { holdoutSchema } from "@/lib/features/flags/model/holdout";
import { segmentSchema } from "@/lib/features/flags/model/segment";
import { boostSchema, loggerSchema, logGroupSchema } from "@/lib/features/levels/model/schema";
import type { Documents, Kind } from "./configuration";
import { environmentSchema } from "./environment";

export const DOCUMENT_SCHEMAS = {
  environment: environmentSchema,
  flag: flagSchema,
  segment: segmentSchema,
  holdout: holdoutSchema,
  logger: loggerSchema,
  group: logGroupSchema,
  boost: boostSchema,
} as const;

export type DocumentInput<K extends Kind> = z.input<(typeof DOCUMENT_SCHEMAS)[K]>;

/** What the database knows of a document besides its content. */
export interface DocumentMeta {
  id: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export type Stored<Document> = Document & DocumentMeta;

const UNSET_LEVELS = { level: null, rules: [] };

/** Gives equal meaning one spelling, so that a repeated write is no change. */
export function normaliseDocument<D extends Documents[Kind]>(document: D): D {
  const normal: Documents[Kind] = { ...document };
  if ("name" in normal) normal.name ||= normal.key;
  if ("environments" in normal) {
    const unset = "variants" in normal ? UNSET_FLAG_ENVIRONMENT : UNSET_LEVELS;
    normal.environments = Object.fromEntries(
      Object.entries(normal.environments)
        .filter(([, setting]) => !sameJson(setting, unset))
        .sort(([a], [b]) => compareText(a, b)),
    );
  }
  // Drops undefined fields: the document in memory is then the one that other nodes read back.
  return JSON.parse(JSON.stringify(normal)) as D;
}

export function parseDocument<K extends Kind>(kind: K, input: unknown): Documents[K] {
  return parseInput(DOCUMENT_SCHEMAS[kind], input) as Documents[K];
}
