import type { Path } from "@/lib/base/errors";
import {
  declarationOf,
  kindNames,
  type Documents,
  type Edit,
  type Kind,
  type Kinds,
} from "@/lib/kernel/model/configuration";
import type { KindDeclaration } from "@/lib/kernel/model/kind";

type Declaration = KindDeclaration<Documents[Kind]>;
type KindInFile = { kind: Kind; schema: Declaration["schema"] } & NonNullable<Declaration["file"]>;

/** The kinds that a file holds, each with its place there. */
export function kindsInFile(kinds: Kinds): KindInFile[] {
  return kindNames(kinds).flatMap((kind) => {
    const { schema, file } = declarationOf(kinds, kind);
    return file ? { kind, schema, ...file } : [];
  });
}

export const FORMAT_VERSION = 1;
export const EXPORT_FORMATS = ["json", "yaml"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const SOURCE_NAMES = {
  dimmer: "Dimmer export",
  "unleash-export": "Unleash export",
  "unleash-client": "Unleash client-features file",
  flagd: "flagd definitions",
} as const;
export type ImportSource = keyof typeof SOURCE_NAMES;

/** Something that the person who imports should know. */
export interface ImportNote {
  /** `disabled`: the flag did not carry over exactly. `skipped`: it is left out. `info`: nothing is lost. */
  effect: "disabled" | "skipped" | "info";
  flag: string | null;
  environment: string | null;
  message: string;
  /**
   * Set on an `info` that needs action first. It is not a separate effect, since the command of 0.1.0 would not print
   * one.
   */
  warning?: true;
}

export type NoteGroup = ImportNote["effect"] | "warning";

export function groupOf({ effect, warning }: ImportNote): NoteGroup {
  return warning ? "warning" : effect;
}

export const NOTE_HEADINGS: Record<NoteGroup, string> = {
  info: "Notes",
  skipped: "Left out",
  disabled: "Not carried over exactly, so disabled",
  warning: "Before you import",
};

/** A document that a file asks for. `path` is set when the file holds it in this same shape. */
export type Entry = {
  [K in Kind]: { kind: K; document: Documents[K]; path?: Path };
}[Kind];

export interface Reading {
  /** Environments to create if they are missing. */
  environments: string[];
  entries: Entry[];
  notes: ImportNote[];
}

export interface ImportOptions {
  /** Where another tool's flags go: an environment's key, or pairs such as `live=production, qa=staging`. */
  environment?: string | null;
}

export interface ImportPlan {
  source: ImportSource;
  edits: Edit[];
  /** How many documents the file holds, changed or not. */
  documents: number;
  notes: ImportNote[];
}
