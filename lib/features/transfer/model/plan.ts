import { DimmerError, invalid, isDimmerError } from "@/lib/base/errors";
import { isRecord, sameJson } from "@/lib/base/json";
import {
  applyEdits,
  orderedEnvironments,
  type Configuration,
  type Edit,
} from "@/lib/kernel/model/configuration";
import { normaliseDocument, parseDocument } from "@/lib/kernel/model/documents";
import { checkIntegrity } from "@/lib/kernel/model/integrity";
import { isFlagdFile, readFlagdFile } from "./flagd/file";
import { importFlagd } from "./flagd/import";
import { checkChoice } from "./foreign/environments";
import { importNative } from "./native";
import { findOtherTool, findOtherToolInText } from "./other-tools";
import { toPortable } from "./portable";
import { readStructured } from "./syntax/parse";
import type { Entry, ImportOptions, ImportPlan, ImportSource, Reading } from "./types";
import { readClientFile, readExport } from "./unleash/file";
import { importUnleash } from "./unleash/import";

const READABLE =
  "Dimmer reads its own export, an Unleash export or client-features file, and flagd definitions.";

function refuseOtherTool(tool: string | undefined): void {
  if (tool) throw new DimmerError("invalid", `This is a ${tool} file, which cannot be imported. ${READABLE}`);
}

/** Tells the formats apart by their content, since a pasted file has no name. */
function read(
  data: unknown,
  several: boolean,
  configuration: Configuration,
  options: ImportOptions,
): [ImportSource, Reading] {
  const file = isRecord(data) ? data : {};
  if (Object.hasOwn(file, "dimmer")) {
    if (options.environment)
      throw new DimmerError(
        "invalid",
        "A Dimmer export names its own environments. Import it without choosing one.",
      );
    return ["dimmer", importNative(file, configuration)];
  }
  if (Object.hasOwn(file, "featureStrategies"))
    return ["unleash-export", importUnleash(readExport(file, configuration, options), configuration)];
  refuseOtherTool(findOtherTool(data));
  if (Object.hasOwn(file, "features"))
    return ["unleash-client", importUnleash(readClientFile(file, configuration, options), configuration)];
  if (Object.hasOwn(file, "epoch"))
    throw new DimmerError(
      "invalid",
      "This is one environment's snapshot, for an SDK. Import a file from `dimmer export`.",
    );
  if (isFlagdFile(data)) return ["flagd", importFlagd(readFlagdFile(data), configuration, options)];
  if (several)
    throw invalid(
      [1],
      "A second document starts here. Import one document at a time, unless all are flagd's or Kubernetes resources.",
    );
  if (Array.isArray(file.flags))
    throw new DimmerError(
      "invalid",
      `The file lists flags, but lacks the "dimmer": 1 that starts an export. ${READABLE}`,
    );
  throw new DimmerError("invalid", `The file is in no known format. ${READABLE}`);
}

function newEnvironments(configuration: Configuration, keys: readonly string[]): Edit[] {
  const { kinds } = configuration;
  const next = (orderedEnvironments(configuration).at(-1)?.position ?? -1) + 1;
  return [...new Set(keys)]
    .filter((key) => !configuration.environment.has(key))
    .map((key, index) => {
      const parsed = parseDocument(kinds, "environment", { key, position: next + index });
      const after = normaliseDocument(kinds, "environment", parsed);
      return { kind: "environment", key, before: null, after };
    });
}

function toEdit(configuration: Configuration, { kind, document }: Entry): Edit[] {
  const before = configuration[kind].get(document.key) ?? null;
  const after = normaliseDocument(configuration.kinds, kind, document);
  if (before && sameJson(toPortable(before), toPortable(after))) return [];
  return [{ kind, key: after.key, before, after } as Edit];
}

/** The write path checks this too, but only here is it known where each document stands in the file. */
function checkReferences(configuration: Configuration, edits: Edit[], entries: Entry[]): void {
  try {
    checkIntegrity(applyEdits(configuration, edits), edits);
  } catch (error) {
    if (!isDimmerError(error)) throw error;
    const { kind, key } = isRecord(error.details) ? error.details : {};
    const at = entries.find((entry) => entry.kind === kind && entry.document.key === key)?.path;
    const issues = at ? error.issues.map(({ path, message }) => ({ path: [...at, ...path], message })) : [];
    throw new DimmerError(error.code, error.message, { issues });
  }
}

/** What importing `text` would change. Documents that the file does not mention stay as they are. */
export function planImport(
  text: string,
  configuration: Configuration,
  options: ImportOptions = {},
): ImportPlan {
  checkChoice(configuration, options);
  refuseOtherTool(findOtherToolInText(text));
  return readStructured(text, (data, several) => {
    const [source, { environments, entries, notes }] = read(data, several, configuration, options);
    const edits = [
      ...newEnvironments(configuration, environments),
      ...entries.flatMap((entry) => toEdit(configuration, entry)),
    ];
    checkReferences(configuration, edits, entries);
    return { source, edits, documents: entries.length, notes };
  });
}
