import { z } from "zod";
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
