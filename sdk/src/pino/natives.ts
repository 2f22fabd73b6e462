export type Methods = PinoLogger & Record<string, (...args: unknown[]) => void>;

export const SILENT_LABEL = "silent";

/** pino's own members, from the prototype that all loggers share and the adapter never changes. */
export interface Natives {
  getLevel(this: PinoLogger): string;
  setLevel(this: PinoLogger, level: unknown): void;
  child(this: PinoLogger, bindings: unknown, options?: object): PinoLogger;
  isLevelEnabled(this: PinoLogger, level: string): boolean;
}

/** pino's symbols are private to each copy of it, so they are found by their description. */
export function symbolOf(logger: object, name: string): symbol | undefined {
  for (let owner = logger as object | null; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const symbol = Object.getOwnPropertySymbols(owner).find(({ description }) => description === name);
    if (symbol) return symbol;
  }
  return undefined;
}

export function nativesOf(logger: PinoLogger): Natives {
  const setter = symbolOf(logger, "pino.setLevel");
  for (let base = logger as object | null; base; base = Object.getPrototypeOf(base) as object | null) {
    const getLevel = Object.getOwnPropertyDescriptor(base, "level")?.get;
    if (!setter || !getLevel || !Object.hasOwn(base, "levelVal")) continue;
    const { child, isLevelEnabled } = base as Natives;
    return { getLevel, setLevel: Reflect.get(base, setter) as Natives["setLevel"], child, isLevelEnabled };
  }
  throw new TypeError("pinoAdapter needs a pino logger.");
}

/** For a scratch logger, made only to see what pino does. The program's listeners must not hear of it. */
const NO_EVENTS = { emit: { value: (): boolean => false }, onChild: { value: (): void => {} } };

export function hasOwnMethods(logger: PinoLogger): boolean {
  const [anyLabel = "info"] = Object.keys(logger.levels.values);
  return Object.hasOwn(logger, anyLabel);
}

/** Before version 10, a child takes a copy of its parent's level, and ignores later changes to it. */
export function copiesLevel(natives: Natives, root: PinoLogger): boolean {
  return hasOwnMethods(natives.child.call(Object.create(root, NO_EVENTS) as PinoLogger, {}));
}

/** Makes new children at their parent's level inherit its log methods, as they do from version 10 on. */
export function shareMethodsWithChildren(natives: Natives, root: PinoLogger): void {
  Object.defineProperty(root, symbolOf(root, "pino.setLevel") as symbol, {
    configurable: true,
    writable: true,
    value(this: PinoLogger, level: unknown) {
      if (level !== this.level || Object.hasOwn(this, "levels")) natives.setLevel.call(this, level);
    },
  });
}

export type ChildOptions = { level?: string | number; customLevels?: object };

/** Routes `child()` and assignments to `level`, on the root and on all its descendants, through these functions. */
export function intercept<Logger extends PinoLogger>(
  natives: Natives,
  root: Logger,
  createChild: (parent: Logger, bindings: unknown, options?: ChildOptions) => PinoLogger,
  setLevel: (logger: Logger, level: unknown) => void,
): void {
  Object.defineProperties(root, {
    child: {
      configurable: true,
      writable: true,
      value(this: Logger, bindings: unknown, options?: ChildOptions) {
        return createChild(this, bindings, options);
      },
    },
    level: {
      configurable: true,
      get: natives.getLevel,
      set(this: Logger, level: unknown) {
        setLevel(this, level);
      },
    },
  });
}

/** Calls `listener` with each child of `root` that writes a line. */
export function onChildLine(root: PinoLogger, listener: (child: PinoLogger) => void): void {
  const [writeSymbol, bindingsSymbol] = [symbolOf(root, "pino.write"), symbolOf(root, "pino.chindings")];
  if (!writeSymbol || !bindingsSymbol) return;
  const write: unknown = Reflect.get(root, writeSymbol);
  // A getter, since a wrapper's frame would mislead the plug-ins that name a line's caller from the stack.
  Object.defineProperty(root, writeSymbol, {
    configurable: true,
    get(this: PinoLogger) {
      if (this !== root && Object.hasOwn(this, bindingsSymbol)) listener(this);
      return write;
    },
    set(this: PinoLogger, value: unknown) {
      Object.defineProperty(this, writeSymbol, { configurable: true, writable: true, value });
    },
  });
}

/** Log methods, cached by a logger's `levels` object (which children share unless they add levels), then by level. */
const tables = new WeakMap<object, Map<string, Methods>>();

/** What pino's own setter puts on a logger at this level. No `level-change` event fires. */
export function methodsAt(natives: Natives, logger: PinoLogger, label: string): Methods {
  let byLabel = tables.get(logger.levels);
  if (!byLabel) tables.set(logger.levels, (byLabel = new Map<string, Methods>()));
  let methods = byLabel.get(label);
  if (!methods) {
    const scratch = Object.create(logger, NO_EVENTS) as Methods;
    natives.setLevel.call(scratch, label);
    methods = { ...scratch, isLevelEnabled: natives.isLevelEnabled } as Methods;
    if (label === SILENT_LABEL) {
      // With levels in descending order, pino's own `silent` writes everything.
      for (const line of Object.keys(logger.levels.values)) methods[line] = scratch.silent as () => void;
      methods.isLevelEnabled = () => false;
    }
    byLabel.set(label, methods);
  }
  return methods;
}

/** The part of a pino logger that the adapter uses. Any `pino.Logger` fits, whatever its custom levels. */
export interface PinoLogger {
  level: string;
  levels: { values: Record<string, number> };
  version: string;
  bindings(): Record<string, unknown>;
  isLevelEnabled(level: string): boolean;
}
