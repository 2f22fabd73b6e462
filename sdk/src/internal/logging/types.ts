import type { Level } from "@/lib/engine/level";
import type { ContextLike } from "../common/context-like";
import type { LoggingAdapter } from "./adapter";
import type { SimpleLogger, SimpleLoggerOptions } from "./builtin";
import type { LevelListener } from "./listeners";

export interface LoggingOptions {
  /** Whether log4js and `winston.loggers` are adapted by themselves when the program uses them. True by default. */
  autoLoad?: boolean;
}

/** `client.logging`. No logger is touched or reported before `start()`. */
export interface Logging {
  /**
   * Finds loggers, applies their levels and keeps following the server. Resolves once the first levels are
   * applied, or the client has given up waiting for them. It never rejects, and a second call does nothing.
   */
  start(options?: LoggingOptions): Promise<void>;
  /** Fetches the levels now, applies them, and reports the loggers that are waiting. */
  refresh(): Promise<void>;
  /** Works before and after `start()`. */
  registerAdapter(adapter: LoggingAdapter): void;
  /** Reports a logger that no adapter sees, with the level that the code gave it. Apply its level from `onChange`. */
  registerLogger(name: string, level?: Level): void;
  /** A small JSON logger, for services with no logging library. */
  getLogger(name: string, options?: SimpleLoggerOptions): SimpleLogger;
  /** The effective level, for `context` or else the ambient context. Synchronous, and needs no `start()`. */
  levelFor(name: string, context?: ContextLike): Level;
  /** Whether the logger would write a line of `level`. */
  shouldLog(name: string, level: Level, context?: ContextLike): boolean;
  /** Calls `listener` once for each logger whose level Dimmer moves. Returns the way to unsubscribe. */
  onChange(listener: LevelListener): () => void;
  onChange(name: string, listener: LevelListener): () => void;
}
