import type { z } from "zod";
import { compareText, sameJson } from "@/lib/base/json";
import { parseInput } from "@/lib/base/schema/parse";
import { declarationOf, type Documents, type Kind, type Kinds } from "./configuration";
import type { CommonFields, Schemas } from "./kind";

export type DocumentInput<K extends Kind> = z.input<Schemas[K]>;

/** What the database knows of a document besides its content. */
export interface DocumentMeta {
  id: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export type Stored<Document> = Document & DocumentMeta;

/** Gives equal meaning one spelling, so that a repeated write is no change. */
export function normaliseDocument<K extends Kind>(
  kinds: Kinds,
  kind: K,
  document: Documents[K],
): Documents[K] {
  const { normalise, unsetEnvironment } = declarationOf(kinds, kind);
  const normal: CommonFields = { ...normalise(document) };
  normal.environments &&= Object.fromEntries(
    Object.entries(normal.environments)
      .filter(([, setting]) => !sameJson(setting, unsetEnvironment))
      .sort(([a], [b]) => compareText(a, b)),
  );
  // Drops undefined fields: the document in memory is then the one that other nodes read back.
  return JSON.parse(JSON.stringify(normal)) as Documents[K];
}

export function parseDocument<K extends Kind>(kinds: Kinds, kind: K, input: unknown): Documents[K] {
  return parseInput(declarationOf(kinds, kind).schema, input);
}

export function isArchived(kinds: Kinds, kind: Kind, document: Documents[Kind] | null | undefined): boolean {
  return (document && declarationOf(kinds, kind).archive?.holds(document)) ?? false;
}
