import type { LevelDecision } from "../logging/adapter";
import { labelFor, toPino, type PinoLogger } from "./levels";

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

/** By a logger's `levels`, which its children share unless they add levels, and then by level. */
const tables = new WeakMap<object, Map<string, Methods>>();

/** What pino's own setter puts on a logger at this level. No `level-change` event fires. */
function methodsAt(natives: Natives, logger: PinoLogger, label: string): Methods {
  let byLabel = tables.get(logger.levels);
  if (!byLabel) tables.set(logger.levels, (byLabel = new Map<string, Methods>()));
  let methods = byLabel.get(label);
  if (!methods) {
    const scratch = Object.create(logger, QUIET) as Methods;
    natives.setLevel.call(scratch, label);
    byLabel.set(label, (methods = { ...scratch }));
  }
  return methods;
}

/** Writing a property again, even with the same value, would cost V8's assumption that it is constant. */
function assignChanged(target: object, source: object): void {
  for (const key of Reflect.ownKeys(source)) {
    const value: unknown = Reflect.get(source, key);
    if (!Object.hasOwn(target, key) || Reflect.get(target, key) !== value) Reflect.set(target, key, value);
  }
}

/**
 * Gives `logger` the log methods that pino itself would, so a disabled call stays pino's empty function. Only when
 * the level depends on the context does a method ask first.
 */
export function assignMethods(
  natives: Natives,
  logger: PinoLogger,
  codeLabel: string,
  decision: LevelDecision | undefined,
): void {
  const methods = {
    ...methodsAt(natives, logger, labelFor(logger, codeLabel, decision)),
    isLevelEnabled: natives.isLevelEnabled,
  } as Methods;

  const current = decision?.current;
  if (current) {
    const { values } = logger.levels;
    const valueOf = (label: string): number => values[label] ?? -Infinity;
    const floor = Math.min(valueOf(toPino(logger, decision.mostVerbose)), valueOf(codeLabel));
    methods.isLevelEnabled = (level) => valueOf(level) >= valueOf(labelFor(logger, codeLabel, current()));
    for (const label of Object.keys(values).filter((candidate) => valueOf(candidate) >= floor)) {
      methods[label] = function (this: PinoLogger, ...args) {
        methodsAt(natives, logger, labelFor(logger, codeLabel, current()))[label]?.apply(this, args);
      };
    }
  }
  assignChanged(logger, methods);
}
