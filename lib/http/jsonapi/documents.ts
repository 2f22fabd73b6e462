import { z } from "zod";
import { getVerb } from "@/lib/kernel/documents/verbs";
import type { Documents, Kind, NamedKind } from "@/lib/kernel/model/configuration";
import type { DocumentMeta } from "@/lib/kernel/model/documents";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import type { KeyedRequest } from "../router/route";
import { memoryList, type MemoryList } from "./list";
import type { Resource } from "./resource";

/** What every configuration document has on the wire besides its own fields. */
export const META_FIELDS = { version: z.int(), createdAt: z.iso.datetime(), updatedAt: z.iso.datetime() };

/** Takes a document from the configuration, or one that has its meta already. */
export function presentDocument<D extends Documents[Kind]>(
  document: D,
  { scope }: KeyedRequest,
): D & DocumentMeta {
  return "id" in document ? (document as D & DocumentMeta) : scope.config.stored(document);
}

export function documentList<K extends NamedKind>(
  kind: K,
  more: Partial<MemoryList<Documents[K] & DocumentMeta>> = {},
): Resource<Documents[K]>["list"] {
  return memoryList<Documents[K] & DocumentMeta>({
    async items({ scope }) {
      const documents = (await latestConfiguration(scope))[kind] as ReadonlyMap<string, Documents[K]>;
      return [...documents.values()].map(scope.config.stored);
    },
    filters: {
      key: (text) => (document) => document.key === text,
      search: (text) => (document) =>
        `${document.key}\n${document.name}`.toLowerCase().includes(text.toLowerCase()),
      ...more.filters,
    },
    sorts: {
      ...more.sorts,
      key: (document) => document.key,
      name: (document) => document.name.toLowerCase(),
      created_at: (document) => document.createdAt,
      updated_at: (document) => document.updatedAt,
    },
  });
}

/** The usual parts of a kind's resource, to spread into its definition. */
export function documentResource<K extends NamedKind>(
  kind: K,
  schema: z.ZodObject,
): Pick<Resource<Documents[K]>, "fields" | "present" | "list" | "get" | "namedBy"> {
  return {
    fields: schema.extend(META_FIELDS),
    present: (document, request) => ({ ...presentDocument<Documents[Kind]>(document, request) }),
    list: documentList(kind),
    get: getVerb(kind),
    namedBy: { attribute: "key" },
  };
}
