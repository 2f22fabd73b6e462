import { z } from "zod";
import { parseInput } from "@/lib/base/schema/parse";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import type { Caller } from "@/lib/kernel/write/caller";
import { savedMeanwhile } from "@/lib/kernel/write/conflict";
import { admit, query, type VerbSpec } from "@/lib/kernel/write/verb";
import { write, writeOptionsSchema, type WriteOptions, type Written } from "@/lib/kernel/write/write";
import { jobRunner } from "./jobs/runner";
import { EXPORT_FORMATS } from "./model/types";
import { prepareImport, type ImportPreview } from "./prepare";
import { warnOfReleasedSdks } from "./released-sdks";

/** How often an import is planned, if other writes keep changing what it touches. */
const MOST_PLANS = 4;

const fileSchema = z.object({
  /** Text, or a file's bytes in any encoding that `decodeText` reads. */
  content: z.union([z.string(), z.custom<Uint8Array>((value) => value instanceof Uint8Array)], {
    error: "Give the file's content.",
  }),
  /** Where another tool's flags go. */
  environment: z.string().nullish(),
});

const EXPORT = {
  role: "viewer",
  input: z.object({
    format: z.enum(EXPORT_FORMATS, { error: "The format is json or yaml." }).default("json"),
  }),
} satisfies VerbSpec;

export const exportBytes = query(EXPORT, async ({ runtime, scope }, { format }) => {
  const bytes = await jobRunner(runtime).run("exportFile", await latestConfiguration(scope), format);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
});

export const exportFile = query(EXPORT, async (caller, input) => String(await exportBytes(caller, input)));

export const previewImport = query({ role: "editor", input: fileSchema }, async (caller, file) => {
  const { preview } = await prepareImport(caller, file);
  return {
    ...preview,
    notes: [...(await warnOfReleasedSdks(caller.runtime, preview.edits)), ...preview.notes],
  };
});

const IMPORT = {
  role: "editor",
  input: fileSchema.extend({ fingerprint: z.string().nullish() }),
} satisfies VerbSpec;

type ImportInput = z.input<typeof IMPORT.input>;

async function planAndWrite(
  caller: Caller,
  input: ImportInput,
  options: WriteOptions = {},
): Promise<Written<ImportPreview>> {
  const { fingerprint, ...file } = admit(IMPORT, caller, input, true);
  parseInput(writeOptionsSchema, options);
  for (let plans = 0; plans < MOST_PLANS; plans++) {
    const { preview, staged, holdsFor } = await prepareImport(caller, file);
    if (fingerprint && fingerprint !== preview.fingerprint)
      throw savedMeanwhile(
        "Something that this file affects has changed since the preview. Review the difference again.",
      );
    const { value: held, receipt } = await write(
      caller,
      (change) => {
        if (!holdsFor(change.base)) return false;
        staged.forEach(change.adopt);
        return true;
      },
      options,
    );
    if (held) return { value: preview, receipt };
  }
  throw savedMeanwhile(
    "Nothing was imported, because what this file affects kept changing meanwhile. Try again.",
  );
}

/** One write, so it applies whole or not at all, and is undone or approved as one. It is planned before that write. */
export const applyImport = Object.assign(planAndWrite, IMPORT);

/** For the dashboard, which has the preview already. Sending it thousands of edits again would stall the server. */
export const applyReviewedImport = Object.assign(
  async (
    caller: Caller,
    input: ImportInput,
    options?: WriteOptions,
  ): Promise<Written<{ changes: number }>> => {
    const { value, receipt } = await applyImport(caller, input, options);
    return { value: { changes: value.edits.length }, receipt };
  },
  IMPORT,
);
