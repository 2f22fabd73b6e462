import { LEVELS, type Level } from "@/lib/core/levels/level";

export interface WinstonTransport {
  level?: string;
}

/** The part of a winston logger that the adapter uses. Any `winston.Logger` fits. */
export interface WinstonLogger {
  level: string;
  /** A higher value is more verbose. */
  levels: Readonly<Record<string, number>>;
  silent: boolean;
  transports: readonly WinstonTransport[];
  isLevelEnabled(level: string): boolean;
}

export const NOTHING = -Infinity;

/** For each of our levels, the names that winston's npm, syslog and cli sets have for it, best first. */
const NAMES: Record<Exclude<Level, "SILENT">, readonly string[]> = {
  TRACE: ["trace", "silly"],
  DEBUG: ["debug", "verbose"],
  INFO: ["info"],
  WARN: ["warn", "warning"],
  ERROR: ["error"],
  FATAL: ["fatal", "crit"],
};

/** The most verbose value that a logger at `level` writes. A level that the set lacks borrows its neighbour's. */
export function toWinston({ levels }: WinstonLogger, level: Level): number {
  if (level === "SILENT") return NOTHING;
  const named = NAMES[level].map((name) => levels[name]).find((value) => value !== undefined);
  if (named !== undefined) return named;
  const values = Object.values(levels);
  if (level === "TRACE" || level === "DEBUG") return Math.max(...values);
  if (level === "FATAL") return Math.min(...values);
  return toWinston({ levels } as WinstonLogger, LEVELS[LEVELS.indexOf(level) + 1] as Level);
}

/** The most verbose of our levels that is written in full at `value`: `http` and `verbose` read as INFO. */
export function fromWinston(logger: WinstonLogger, value: number): Level {
  const level = LEVELS.find((candidate) => toWinston(logger, candidate) <= value) ?? "SILENT";
  return level === "TRACE" && toWinston(logger, "DEBUG") === value ? "DEBUG" : level;
}

export function labelOf({ levels }: WinstonLogger, value: number): string | undefined {
  return Object.keys(levels).find((label) => levels[label] === value);
}
