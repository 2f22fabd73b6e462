import { z } from "zod";
import { invalid } from "@/lib/base/errors";
import { isRecord } from "@/lib/base/json";
import { reportDuplicates } from "@/lib/base/schema/common";
import { parseInput, refuseDroppedFields } from "@/lib/base/schema/parse";
import { flagEnvironment, type Flag } from "@/lib/features/flags/model";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { DOCUMENT_SCHEMAS } from "@/lib/kernel/model/documents";
import { listOf } from "./syntax/list";
import { FORMAT_VERSION, PORTABLE_KINDS, SECTIONS, type Entry, type ImportNote, type Reading } from "./types";

const fileSchema = z.object({
  dimmer: z.literal(FORMAT_VERSION, {
    error: `Expected the number ${FORMAT_VERSION}, the version of the format. A later one needs a newer Dimmer.`,
  }),
  environments: listOf(DOCUMENT_SCHEMAS.environment.shape.key),
  segments: listOf(DOCUMENT_SCHEMAS.segment),
  holdouts: listOf(DOCUMENT_SCHEMAS.holdout),
  flags: listOf(DOCUMENT_SCHEMAS.flag),
  groups: listOf(DOCUMENT_SCHEMAS.group),
  loggers: listOf(DOCUMENT_SCHEMAS.logger),
});

/**
 * An import never lifts a kill switch. It sets one only where the flag is not live, so that moving to a new
 * installation revives nothing, and an old file stops nothing that has been released since.
 */
function settleKillSwitches(flag: Flag, stored: Flag | undefined, notes: ImportNote[]): Flag {
  const environments = { ...flag.environments };
  for (const environment of Object.keys({ ...stored?.environments, ...flag.environments })) {
    const wanted = flagEnvironment(flag, environment);
    const here = flagEnvironment(stored ?? { environments: {} }, environment);
    const killSwitch = here.killSwitch || (wanted.killSwitch && !here.enabled);
    environments[environment] = { ...wanted, killSwitch };
    if (killSwitch === wanted.killSwitch) continue;
    const message = killSwitch
      ? "It stays killed: only releasing it lifts the kill switch."
      : "The file has it killed, but it is live here and stays so.";
    notes.push({ effect: "info", flag: flag.key, environment, message });
  }
  return { ...flag, environments };
}

/** Reads our own format. Each document in it replaces the stored one whole. */
export function importNative(data: unknown, configuration: Configuration): Reading {
  // A later version may well have other fields, and is refused for its version.
  if (isRecord(data) && data.dimmer === FORMAT_VERSION) refuseDroppedFields(fileSchema, data, "all");
  const file = parseInput(fileSchema, data);
  const notes: ImportNote[] = [];

  file.flags = file.flags.map((flag, index) => {
    const stored = configuration.flag.get(flag.key);
    if (stored && stored.type !== flag.type)
      throw invalid(
        ["flags", index, "type"],
        `Flag "${flag.key}" exists as a ${stored.type} flag, and a type never changes.`,
      );
    return settleKillSwitches(flag, stored, notes);
  });

  const entries = PORTABLE_KINDS.flatMap((kind) => {
    const section = SECTIONS[kind];
    reportDuplicates(
      file[section].map(({ key }) => key),
      (index, key) => {
        throw invalid([section, index, "key"], `Two ${section} have the key "${key}".`);
      },
    );
    return file[section].map((document, index) => ({ kind, document, path: [section, index] }) as Entry);
  });
  return { environments: file.environments, entries, notes };
}
