import type { Level } from "@/lib/engine/level";
import type { LoggingAdapter } from "../internal/logging/adapter";
import { writes } from "../internal/logging/decision";
import { ContextLoggers, type NestAdapterOptions } from "./contexts";

/** From the most severe. */
const LEVEL_OF = {
  fatal: "FATAL",
  error: "ERROR",
  warn: "WARN",
  log: "INFO",
  debug: "DEBUG",
  verbose: "TRACE",
} as const;
type Method = keyof typeof LEVEL_OF;
const METHODS = Object.keys(LEVEL_OF) as Method[];

/** The class `ConsoleLogger` of `@nestjs/common`. */
export interface NestConsoleLogger {
  prototype: { isLevelEnabled(level: "log"): boolean };
}

interface Logger {
  context?: string;
  isLevelEnabled(level: Method): boolean;
}

/** The most verbose level that is written in full. `logLevels` is a list, and may have gaps. */
function codeLevelOf(logger: Logger): Level {
  let level: Level = "SILENT";
  for (const method of METHODS) {
    if (logger.isLevelEnabled(method)) level = LEVEL_OF[method];
    // Early releases of Nest 10 have no `fatal`.
    else if (method !== "fatal") break;
  }
  return level;
}

/** Calls `write` with the logger's own check of the level out of the way. */
function unchecked(logger: Logger, write: () => unknown): unknown {
  const own = Object.getOwnPropertyDescriptor(logger, "isLevelEnabled");
  const restore = (): unknown =>
    own
      ? Object.defineProperty(logger, "isLevelEnabled", own)
      : Reflect.deleteProperty(logger, "isLevelEnabled");
  // Nest checks first, so whatever it calls afterwards finds the logger as it was.
  logger.isLevelEnabled = () => (restore(), true);
  try {
    return write();
  } finally {
    restore();
  }
}

/**
 * Makes each class's `new Logger(name)` a logger of its own, where Nest writes with `ConsoleLogger` or a subclass.
 *
 * @example
 * dimmer.logging.registerAdapter(nestAdapter(ConsoleLogger));
 */
export function nestAdapter(
  ConsoleLogger: NestConsoleLogger,
  options: NestAdapterOptions = {},
): LoggingAdapter {
  if (typeof ConsoleLogger?.prototype?.isLevelEnabled !== "function") {
    throw new TypeError("nestAdapter needs the class ConsoleLogger from @nestjs/common.");
  }
  const loggers = new ContextLoggers("nest", options);
  return loggers.adapter<Logger, Method>(
    ConsoleLogger.prototype,
    METHODS,
    (method, original) =>
      function (...args) {
        const last = args.length > 1 ? args.at(-1) : undefined;
        const context = typeof last === "string" && !last.includes("\n") ? last : this.context;
        const codeLevel = codeLevelOf(this);
        const result = loggers.levelOf(loggers.meet(context, codeLevel), codeLevel);
        const write = (): unknown => original.apply(this, args);
        if (result && writes(result.level, LEVEL_OF[method])) return unchecked(this, write);
        // A boost takes no line away.
        return !result || result.source.kind === "boost" ? write() : undefined;
      },
  );
}
