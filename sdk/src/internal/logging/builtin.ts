import { LIMITS } from "@/lib/base/limits";
import type { Level } from "@/lib/engine/level";
import { platform } from "../common/platform";
import type { LoggingAdapter } from "./adapter";
import { DEFAULT_LEVEL, readLevel, writes } from "./decision";
import { KnownLoggers } from "./known-loggers";

type Fields = Readonly<Record<string, unknown>>;
type LogMethod = (message: string, fields?: Fields | Error) => void;

/** Writes one JSON object to a line: `{time, level, logger, message, ...fields}`. */
export interface SimpleLogger extends Record<Lowercase<Exclude<Level, "SILENT">>, LogMethod> {
  readonly name: string;
  isEnabled(level: Level): boolean;
}

export interface SimpleLoggerOptions {
  /** The level when Dimmer has no say: INFO by default. */
  level?: Level;
  /** Takes each line, with its newline. Standard output by default. */
  write?: (line: string) => void;
}

function serialisable(_key: string, value: unknown): unknown {
  if (value instanceof Error)
    return { ...value, name: value.name, message: value.message, stack: value.stack };
  return typeof value === "bigint" ? value.toString() : value;
}

function formatLine(logger: string, level: Level, message: string, fields?: Fields | Error): string {
  const head = { time: new Date().toISOString(), level, logger, message };
  try {
    // The head is spread twice: first for its place in the line, and last so that no field replaces it.
    const extra = fields instanceof Error ? { error: fields } : fields;
    return `${JSON.stringify({ ...head, ...extra, ...head }, serialisable)}\n`;
  } catch (error) {
    return `${JSON.stringify({ ...head, fieldsError: String(error) })}\n`;
  }
}

/** The loggers of `logging.getLogger`, for services with no logging library. */
export function builtInLoggers(): {
  adapter: LoggingAdapter;
  get(name: string, options?: SimpleLoggerOptions): SimpleLogger;
} {
  const known = new KnownLoggers("getLogger", LIMITS.reportedLoggers);

  function get(name: string, options: SimpleLoggerOptions = {}): SimpleLogger {
    const { write = platform.writeLine } = options;
    const codeLevel = readLevel(options.level) ?? DEFAULT_LEVEL;
    if (!known.has(name) && known.admits(name)) known.record({ name, level: codeLevel });

    function isEnabled(level: Level): boolean {
      const decision = known.decision(name)?.forCodeLevel(codeLevel);
      return writes((decision?.current?.() ?? decision)?.level ?? codeLevel, level);
    }
    const method =
      (level: Level): LogMethod =>
      (message, fields) => {
        if (isEnabled(level)) write(formatLine(name, level, message, fields));
      };
    return {
      name,
      isEnabled,
      trace: method("TRACE"),
      debug: method("DEBUG"),
      info: method("INFO"),
      warn: method("WARN"),
      error: method("ERROR"),
      fatal: method("FATAL"),
    };
  }

  return { adapter: known.adapter(), get };
}
