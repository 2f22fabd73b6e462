import type { Level } from "@/lib/engine/level";
import type { LevelResult } from "@/lib/engine/types";

export interface DiscoveredLogger {
  /** The library's own spelling. `applyLevel` gets it back unchanged. */
  name: string;
  /** The level that the code gave the logger, never one that Dimmer applied. */
  level?: Level | null;
  /** True when the logger took that level from a parent. */
  inherited?: boolean;
}

/** A logger's level and its source. The source `code` means that Dimmer does not override the level. */
export interface LevelDecision extends LevelResult {
  /** The most verbose level that any context could get. */
  readonly mostVerbose: Level;
  /** The level for the ambient context, to ask on each log call. Null when no rule or boost depends on it. */
  readonly current: (() => LevelResult) | null;
  /** The decision for another logger of the same name, to which the code gave `codeLevel`. */
  forCodeLevel(codeLevel: Level | null): LevelDecision;
}

export interface AdapterHook {
  /** Call with each new logger, and again when the code changes a logger's level. */
  (logger: DiscoveredLogger): void;
  /** Writes to the SDK's own diagnostics, once for each distinct message. */
  warn(message: string): void;
}

/** Connects a logging library to Dimmer. An error thrown here is caught and reported as a warning. */
export interface LoggingAdapter {
  /** The library. Registering an adapter turns off the automatic one of the same name. */
  readonly name: string;
  /** The loggers that exist now. Called once, after `installHook`. */
  discover(): Iterable<DiscoveredLogger>;
  installHook(hook: AdapterHook): void;
  /** Called only for loggers whose level Dimmer overrides, or has just stopped overriding. It may repeat a level. */
  applyLevel(name: string, level: Level, decision: LevelDecision): void;
  /** Called last, after `applyLevel` has given each logger the code's level back. */
  uninstallHook(): void;
}
