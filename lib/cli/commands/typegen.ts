import type { Command } from "commander";
import { compareText } from "@/lib/base/json";
import type { SnapshotFlag } from "@/lib/engine/snapshot/snapshot";
import { readText, writeAtomically } from "./files";
import { readableEnvironments, snapshotClientFor } from "./pull";
import { addVerb, reporting, UsageError, type CommonOptions, type Output } from "./verb";

/** A module that narrows the SDK's flag keys to these. The import makes it add to the SDK's types, not replace them. */
function flagDeclarations(flags: readonly Pick<SnapshotFlag, "key" | "type">[]): string {
  const members = flags
    .toSorted((a, b) => compareText(a.key, b.key))
    .map(({ key, type }) => `    ${JSON.stringify(key)}: ${JSON.stringify(type)};\n`);
  return `// Written by \`dimmer typegen\`. Run it again when flags are added or archived.
import "@dimmer/sdk";

declare module "@dimmer/sdk" {
  interface FlagTypes {
${members.join("")}  }
}
`;
}

async function typegen(options: CommonOptions & { out?: string; check?: boolean }): Promise<Output> {
  const { out, check } = options;
  if (check && out === undefined) throw new UsageError("--check needs --out, the file to check.");
  const client = snapshotClientFor(options);
  // Every environment has every flag.
  const [environment = ""] = await readableEnvironments(client);
  const { flags } = await client.snapshot(environment);
  const text = flagDeclarations(flags);
  const data = { file: out ?? null, flags: Object.fromEntries(flags.map(({ key, type }) => [key, type])) };
  if (out === undefined) return { data, lines: text.trimEnd().split("\n") };

  if (!check) await writeAtomically(out, text);
  else if ((await readText(out)).replaceAll("\r\n", "\n") !== text)
    throw new Error(`${out} is out of date. Run this again without --check.`);
  return { data, lines: [check ? `${out} is up to date.` : `Wrote ${out}.`] };
}

export function registerTypegenCommand(program: Command): void {
  addVerb(
    program,
    "typegen",
    "Write types with which a wrong flag key or value type fails to compile. DIMMER_SDK_KEY is enough.",
    "typegen --out src/dimmer-flags.d.ts",
  )
    .option("-o, --out <file>", "write to this file, not to standard output")
    .option("--check", "write nothing, and fail if the file is out of date")
    .action(reporting(typegen));
}
