import { z } from "zod";
import { invalid } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";
import { reportDuplicates } from "@/lib/base/schema/common";
import { parseInput, refuseDroppedFields } from "@/lib/base/schema/parse";
import type { Configuration, Documents, Kind } from "@/lib/kernel/model/configuration";
import { environmentSchema } from "@/lib/kernel/model/environment";
import { listOf } from "./syntax/list";
import { FORMAT_VERSION, kindsInFile, type Entry, type ImportNote, type Reading } from "./types";

const headSchema = z.object({
  dimmer: z.literal(FORMAT_VERSION, {
    error: `Expected the number ${FORMAT_VERSION}, the version of the format. A later one needs a newer Dimmer.`,
  }),
  environments: listOf(environmentSchema.shape.key),
});

/** Reads our own format. Each document in it replaces the stored one whole. */
export function importNative(data: unknown, configuration: Configuration): Reading {
  const kinds = kindsInFile(configuration.kinds);
  const fileSchema = headSchema.extend(
    Object.fromEntries(kinds.map(({ section, schema }) => [section, listOf(schema)])),
  );
  // A later version may well have other fields, and is refused for its version.
  if (isRecord(data) && data.dimmer === FORMAT_VERSION) refuseDroppedFields(fileSchema, data, "all");
  const file = parseInput(fileSchema, data) as z.output<typeof headSchema> &
    Record<string, Documents[Kind][]>;
  const notes: ImportNote[] = [];

  const entries = kinds.flatMap(({ kind, section, reconcile }) =>
    (file[section] ?? []).map((wanted, index) => {
      const path = [section, index];
      const document = reconcile(wanted, configuration[kind].get(wanted.key), {
        path,
        note: (environment, message) =>
          notes.push({ effect: "info", flag: wanted.key, environment, message }),
      });
      return { kind, document, path } as Entry;
    }),
  );
  for (const { section } of kinds)
    reportDuplicates(
      (file[section] ?? []).map(({ key }) => key),
      (index, key) => {
        throw invalid([section, index, "key"], `Two ${section} have the key "${key}".`);
      },
    );
  return { environments: file.environments, entries, notes };
}
