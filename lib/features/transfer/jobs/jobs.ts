import { createHash } from "node:crypto";
import { canonicalJson } from "@/lib/base/json";
import { decodeText } from "@/lib/base/text/decode";
import { kindNames, type Configuration, type Kind, type Kinds } from "@/lib/kernel/model/configuration";
import { exportConfiguration } from "../model/export";
import { planImport } from "../model/plan";
import type { ExportFormat, ImportPlan } from "../model/types";

export interface ImportFile {
  content: string | Uint8Array;
  environment?: string | null;
}

export interface PlannedImport extends Omit<ImportPlan, "edits"> {
  fingerprint: string;
  /** The JSON of each edit without its `before`, so that the serving thread can read one at a time. */
  edits: string[];
  /** The keys that the planner looked up. The plan holds for as long as those documents stay as they were. */
  consulted: Record<Kind, string[]>;
}

/** Notes the keys that are asked for. */
class WatchedMap<Value> extends Map<string, Value> {
  readonly asked = new Set<string>();

  override get(key: string): Value | undefined {
    this.asked.add(key);
    return super.get(key);
  }

  override has(key: string): boolean {
    this.asked.add(key);
    return super.has(key);
  }
}

function byKind<Value>(kinds: Kinds, valueOf: (kind: Kind) => Value): Record<Kind, Value> {
  return Object.fromEntries(kindNames(kinds).map((kind) => [kind, valueOf(kind)])) as Record<Kind, Value>;
}

/** Work too long for the serving thread. Each is a pure function of a copy of the configuration. */
export const JOBS = {
  exportFile: (configuration: Configuration, format: ExportFormat): Uint8Array =>
    new TextEncoder().encode(exportConfiguration(configuration, format)),

  planImport(configuration: Configuration, { content, environment }: ImportFile): PlannedImport {
    const { kinds } = configuration;
    const watched = byKind(kinds, (kind) => new WatchedMap<unknown>(configuration[kind]));
    const text = typeof content === "string" ? content : decodeText(content);
    const plan = planImport(text, { ...watched, kinds } as Configuration, { environment });
    return {
      ...plan,
      // Taken before the edits are staged, which gives a rule without an id a random one.
      fingerprint: createHash("sha256").update(canonicalJson(plan.edits)).digest("hex").slice(0, 32),
      edits: plan.edits.map(({ kind, key, after }) => JSON.stringify({ kind, key, after })),
      consulted: byKind(kinds, (kind) => [...watched[kind].asked]),
    };
  },
};

export type Jobs = typeof JOBS;
