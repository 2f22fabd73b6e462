import type { LevelResult } from "@/lib/core/engine/types";
import type { Level } from "@/lib/core/levels/level";
import { overrides } from "../logging/decision";

/** The part of a pino logger that the adapter uses. Any `pino.Logger` fits, whatever its custom levels. */
export interface PinoLogger {
  level: string;
  levels: { values: Record<string, number> };
  version: string;
  bindings(): Record<string, unknown>;
  isLevelEnabled(level: string): boolean;
}

export const PINO_VALUES: Record<Level, number> = {
  TRACE: 10,
  DEBUG: 20,
  INFO: 30,
  WARN: 40,
  ERROR: 50,
  FATAL: 60,
  SILENT: Infinity,
};

/** A custom level reads as the most verbose of ours that it lets through. */
export function fromPino({ levels }: PinoLogger, label: string): Level {
  const ours = Object.keys(PINO_VALUES) as Level[];
  const value = levels.values[label] ?? PINO_VALUES.INFO;
  const named = ours.find((level) => level.toLowerCase() === label);
  return named ?? ours.find((level) => PINO_VALUES[level] >= Math.min(value, PINO_VALUES.FATAL)) ?? "FATAL";
}

/** By name; a logger that has only custom levels gets the nearest that is no more verbose. */
export function toPino({ levels }: PinoLogger, level: Level): string {
  const label = level.toLowerCase();
  if (levels.values[label] !== undefined) return label;
  const custom = Object.entries(levels.values).sort(([, a], [, b]) => a - b);
  return (custom.find(([, value]) => value >= PINO_VALUES[level]) ?? custom.at(-1))?.[0] ?? "silent";
}

/** The code's level is kept by its own label, since it may be one that we have no name for. */
export function labelFor(logger: PinoLogger, codeLabel: string, result: LevelResult | undefined): string {
  return result && overrides(result) ? toPino(logger, result.level) : codeLabel;
}
