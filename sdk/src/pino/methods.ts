import type { LevelResult } from "@/lib/core/engine/types";
import type { LevelDecision } from "../logging/adapter";
import { overrides } from "../logging/decision";
import { toPino, type PinoLogger } from "./levels";

type Methods = PinoLogger & Record<string, (...args: unknown[]) => void>;

/** pino's own members, from the prototype that all loggers share and the adapter never changes. */
export interface Natives {
  getLevel(this: PinoLogger): string;
  setLevel(this: PinoLogger, level: unknown): void;
  child(this: PinoLogger, bindings: unknown, options?: object): PinoLogger;
  isLevelEnabled(this: PinoLogger, level: string): boolean;
}

export function nativesOf(logger: PinoLogger): Natives {
  for (let base = logger as object | null; base; base = Object.getPrototypeOf(base) as object | null) {
    const level = Object.getOwnPropertyDescriptor(base, "level");
    if (!level?.get || !level.set || !Object.hasOwn(base, "levelVal")) continue;
    const { child, isLevelEnabled } = base as Natives;
    return { getLevel: level.get, setLevel: level.set, child, isLevelEnabled };
  }
  throw new TypeError("pinoAdapter needs a pino logger.");
}

const QUIET = { emit: { value: (): boolean => false } };

/**
 * Gives `logger` the log methods that pino itself would, so a disabled call stays pino's empty function. Only when
 * the level depends on the context does a method ask first. No `level-change` event fires: code that copies levels
 * in that event would turn a boost into the code's level.
 */
export function assignMethods(
  natives: Natives,
  logger: PinoLogger,
  codeLabel: string,
  decision: LevelDecision | undefined,
): void {
  const tables = new Map<string, Methods>();
  function methodsFor(result: LevelResult | undefined): Methods {
    const label = result && overrides(result) ? toPino(logger, result.level) : codeLabel;
    let table = tables.get(label);
    if (!table) {
      table = Object.create(logger, QUIET) as Methods;
      natives.setLevel.call(table, label);
      tables.set(label, table);
    }
    return table;
  }

  Object.assign(logger, methodsFor(decision));
  const current = decision?.current;
  if (!current) {
    logger.isLevelEnabled = natives.isLevelEnabled;
    return;
  }
  logger.isLevelEnabled = (level) => natives.isLevelEnabled.call(methodsFor(current()), level);
  const { values } = logger.levels;
  const floor = Math.min(values[toPino(logger, decision.mostVerbose)] ?? 0, values[codeLabel] ?? 0);
  for (const [label, value] of Object.entries(values)) {
    if (value < floor) continue;
    (logger as Methods)[label] = function (this: PinoLogger, ...args) {
      methodsFor(current())[label]?.apply(this, args);
    };
  }
}
