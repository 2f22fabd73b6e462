import type { DiskStatus } from "../database";

// What the serving thread and the database's thread say to each other.

export interface ThreadOptions {
  directory: string;
  /** Whether `guard` was asked of the thread that this one replaces. */
  guarded: boolean;
}

export interface Statement {
  text: string;
  params: unknown[];
  rowMode: "array" | "object" | undefined;
  /** The types whose values stay text, for Drizzle to read. */
  unparsedTypes: number[];
}

export type Request =
  | ({ kind: "query" } & Statement)
  | { kind: "begin"; urgent: boolean }
  | { kind: "open" | "commit" | "rollback" | "compact" | "guard" | "close" };

/** Cloning an `Error` would drop its SQLSTATE. */
export interface SentError {
  message: string;
  code?: string;
  constraint?: string;
}

/** Requests are answered in order, each with one `result` or `error`. */
export type Message =
  | { kind: "result"; value: unknown }
  | { kind: "error"; error: SentError }
  | { kind: "disk"; status: DiskStatus }
  | { kind: "upkeep-failed"; cause: string }
  | { kind: "crashed"; cause: string };
