import { createInterface } from "node:readline/promises";
import type { ImportReport } from "@dimmer/sdk/management";
import { Option, type Command } from "commander";
import { placeOfWarning } from "@/lib/features/flags/model";
import {
  EXPORT_FORMATS,
  groupOf,
  NOTE_HEADINGS,
  type ExportFormat,
  type ImportNote,
} from "@/lib/features/transfer/model";
import { readText, writeAtomically } from "./files";
import { print } from "./output";
import {
  addVerb,
  clientFor,
  commentOption,
  environmentOption,
  reporting,
  UsageError,
  type CommonOptions,
  type Output,
} from "./verb";

async function exportFile(
  options: CommonOptions & { format?: ExportFormat; out?: string },
): Promise<Output | null> {
  const { out, format = /\.ya?ml$/i.test(out ?? "") ? "yaml" : "json" } = options;
  const text = await clientFor(options).export({ format });
  if (out === undefined) {
    process.stdout.write(text);
    return null;
  }
  await writeAtomically(out, text);
  return { data: { file: out }, lines: [`Wrote ${out}.`] };
}

function describeNote({ flag, environment, message }: ImportNote): string {
  const place = [flag, environment].filter(Boolean).join(" in ");
  return `  - ${place ? `${place}: ` : ""}${message}`;
}

function describeReport({ summary, changes, notes, warnings = [] }: ImportReport): string[] {
  return [
    ...changes.flatMap(({ kind, key, action, lines }) => [
      `${action === "create" ? "+" : "~"} ${kind} ${key}`,
      ...lines.map((line) => `    ${line}`),
    ]),
    ...Object.entries(NOTE_HEADINGS).flatMap(([group, heading]) => {
      const found = notes.filter((note) => groupOf(note) === group);
      return found.length > 0 ? ["", heading, ...found.map(describeNote), ""] : [];
    }),
    ...(warnings.length > 0
      ? ["", "Warnings", ...warnings.map((one) => `  - ${placeOfWarning(one)}: ${one.message}`), ""]
      : []),
    summary,
  ].filter((line, index, lines) => line !== "" || Boolean(lines[index - 1]));
}

async function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return /^y(es)?$/i.test((await terminal.question(question)).trim());
  } catch {
    // Ctrl-C or Ctrl-D.
    return false;
  } finally {
    terminal.close();
  }
}

interface ImportOptions extends CommonOptions {
  env?: string;
  comment?: string;
  yes?: boolean;
  dryRun?: boolean;
}

async function importFile(path: string, options: ImportOptions): Promise<Output> {
  const { env: environment, comment, yes, dryRun, json } = options;
  const client = clientFor(options);
  const content = await readText(path);
  const preview = await client.previewImport(content, { environment });
  if (!json) print(describeReport(preview));
  if (preview.changes.length === 0)
    return { data: { applied: false, ...preview }, lines: ["Nothing to change."] };
  if (dryRun) return { data: { applied: false, ...preview }, lines: ["Dry run: nothing was changed."] };

  if (!yes) {
    if (json || path === "-" || !process.stdin.isTTY)
      throw new UsageError("Nothing was changed. Add --yes to apply this, or --dry-run only to see it.");
    if (!(await confirm("Apply these changes? [y/N] "))) throw new Error("Nothing was changed.");
  }
  const report = await client.import(content, { environment, comment, fingerprint: preview.fingerprint });
  return { data: { applied: true, ...report }, lines: ["Imported."] };
}

export function registerTransferCommands(program: Command): void {
  addVerb(
    program,
    "export",
    "Write flags, segments, holdouts, loggers and groups to standard output.",
    "export > dimmer.json",
    "export --out dimmer.yaml",
  )
    .addOption(
      new Option("--format <format>", "json, unless --out names a YAML file").choices(EXPORT_FORMATS),
    )
    .option("-o, --out <file>", "write to this file instead")
    .action(reporting(exportFile));

  addVerb(
    program,
    "import <file>",
    "Show what a Dimmer, Unleash or flagd file changes, then apply all of it or none. - reads standard input.",
    "import dimmer.json --yes",
    "import flags.flagd.json --env staging --dry-run",
  )
    .option("-y, --yes", "apply without asking")
    .addOption(new Option("--dry-run", "show the difference and stop").conflicts("yes"))
    .addOption(
      environmentOption("the environment for an Unleash or flagd file, or pairs: live=production,qa=staging"),
    )
    .addOption(commentOption())
    .action(reporting(importFile));
}
