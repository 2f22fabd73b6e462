import { nameChild, type LoggerTreeOptions } from "../child-names";
import { overrides } from "../decision";
import type { KnownLoggers } from "../known-loggers";
import { labelOf, NOTHING, WinstonLevels, type WinstonLogger, type WinstonTransport } from "./levels";
import {
  codeLabels,
  codeValueOf,
  LEVEL,
  forcedLines,
  mainTransports,
  wrapTransport,
  type Info,
} from "./transports";

export interface WinstonTreeOptions extends LoggerTreeOptions {
  /** Chooses the transports that write the extra lines of a raised logger. By default, those that write `info`. */
  follows?: (transport: WinstonTransport) => boolean;
}

const NAME = Symbol("dimmer.name");

interface Logger extends WinstonLogger {
  /** Only on children with a name of their own. */
  [NAME]?: string;
  write(info: Info, ...rest: unknown[]): unknown;
  child(meta: unknown): Logger;
  add(transport: unknown): unknown;
  push(info: Info | null, ...rest: unknown[]): unknown;
  _transform(info: Info, ...rest: unknown[]): unknown;
}

interface AdapterSettings {
  name: string;
  known: KnownLoggers;
  options: WinstonTreeOptions;
}

const trees = new WeakMap<WinstonLogger, WinstonTree>();

/**
 * A root logger and its children. A winston child has no level: it adds its metadata and writes to the root, and only
 * transports filter. So the tree decides for each line as it enters the root, by the name of the child that it came from.
 */
export class WinstonTree {
  readonly #root: Logger;
  readonly #childNames = new Set<string>();
  #settings: AdapterSettings;
  #levels: WinstonLevels;
  /** The innermost named child whose line is on its way to the root. */
  #writingChild: string | undefined;

  /** A root is hooked once; a later adapter takes over the hooks, and the children that exist. */
  static attach(root: WinstonLogger, settings: AdapterSettings): void {
    const tree = trees.get(root) ?? new WinstonTree(root as Logger, settings);
    trees.set(root, tree);
    tree.#settings = settings;
    tree.#levels = new WinstonLevels(root, settings.options);
    tree.#report();
  }

  private constructor(root: Logger, settings: AdapterSettings) {
    this.#root = root;
    this.#settings = settings;
    this.#levels = new WinstonLevels(root, settings.options);
    this.#hookLevel();
    this.#hookTransports();
    this.#hookChildren();
    this.#hookLines();
  }

  /** The most verbose level number that the code lets any transport write. */
  #codeValue(): number {
    const root = this.#root;
    const values = root.transports.map((transport) => codeValueOf(root, transport));
    return values.length > 0 ? Math.max(...values) : (root.levels[codeLabels.get(root) ?? ""] ?? NOTHING);
  }

  /** The most verbose of winston's level numbers that `name` may write now. Undefined if Dimmer does not override it. */
  #overrideFor(name = this.#settings.name, byContext = true): number | undefined {
    const general = this.#settings.known.decision(name);
    if (!general) return undefined;
    const decision = general.forCodeLevel(this.#levels.read(this.#codeValue()));
    const result = (byContext && decision.current?.()) || decision;
    if (!overrides(result)) return undefined;
    const limit = this.#levels.valueAt(result.level);
    if (limit === undefined) this.#settings.known.warn(this.#levels.scale.refusal("winston", result.level));
    return limit;
  }

  #report(names: Iterable<string> = [this.#settings.name, ...this.#childNames]): void {
    const level = this.#root.silent ? "SILENT" : this.#levels.report(this.#codeValue());
    for (const name of names)
      this.#settings.known.record({ name, level, inherited: name !== this.#settings.name });
  }

  /** The transports that write the lines that Dimmer enables. */
  #followers(): readonly WinstonTransport[] {
    const { options, known, name } = this.#settings;
    const followers = options.follows
      ? this.#root.transports.filter(options.follows)
      : mainTransports(this.#root, this.#levels);
    if (followers.length === 0) {
      known.warn(
        `No transport of the winston logger "${name}" follows Dimmer. Choose one with the option \`follows\`.`,
      );
    }
    return followers;
  }

  #hookLevel(): void {
    const root = this.#root;
    codeLabels.set(root, root.level);
    const shown = (logger: Logger): string | undefined =>
      labelOf(root, this.#overrideFor(logger[NAME], false) ?? NOTHING) ?? codeLabels.get(root);
    const enabled = (logger: Logger, level: string): boolean =>
      (root.levels[level] ?? Infinity) <= (this.#overrideFor(logger[NAME]) ?? this.#codeValue());
    const report = (): void => this.#report();

    root.isLevelEnabled = function (this: Logger, level) {
      return enabled(this, level);
    };
    Object.defineProperty(root, "level", {
      configurable: true,
      enumerable: true,
      get(this: Logger) {
        return shown(this);
      },
      set(this: Logger, level: string) {
        if (this !== root) {
          // As in winston itself, a level set on a child changes nothing that is written.
          Object.defineProperty(this, "level", { value: level, writable: true, configurable: true });
          return;
        }
        codeLabels.set(root, level);
        report();
      },
    });
  }

  #hookTransports(): void {
    const root = this.#root;
    const { add } = root;
    root.transports.forEach(wrapTransport);
    root.add = (transport) => {
      const result = add.call(root, transport);
      root.transports.forEach(wrapTransport);
      this.#report();
      return result;
    };
  }

  #hookChildren(): void {
    const { child } = this.#root;
    const create = (parent: Logger, meta: unknown): Logger =>
      this.#nameChild(parent, child.call(parent, meta), meta);
    this.#root.child = function (this: Logger, meta) {
      return create(this, meta);
    };
  }

  #nameChild(parent: Logger, child: Logger, meta: unknown): Logger {
    const { known, options } = this.#settings;
    const parentName = parent[NAME] ?? this.#settings.name;
    const name = nameChild(options, meta, parentName);
    if (name === parentName || !known.admits(name)) return child;
    this.#childNames.add(name);
    if (!known.has(name)) this.#report([name]);
    const write = (info: Info): void => {
      this.#writingChild ??= name;
      try {
        child.write(info);
      } finally {
        this.#writingChild = undefined;
      }
    };
    return Object.create(child, { [NAME]: { value: name }, write: { value: write } }) as Logger;
  }

  #hookLines(): void {
    const root = this.#root;
    const { write, push, _transform: transform } = root;
    // A line passes through `write`, `_transform` (the format) and `push`. The format may return a new object, so
    // `isForced` remembers from `_transform` to `push` that Dimmer enabled the line.
    const forcedBeforeFormat = new WeakSet<Info>();
    let isForced = false;

    root.write = (info, ...rest) => {
      const limit = this.#overrideFor(this.#writingChild);
      this.#writingChild = undefined;
      // winston waits for an uncaught exception's line before it exits.
      if (limit !== undefined && !info.exception) {
        const value = root.levels[info[LEVEL] ?? info.level];
        if (value !== undefined && value > limit) return true;
        forcedBeforeFormat.add(info);
      }
      return write.call(root, info, ...rest);
    };
    root._transform = (info, ...rest) => {
      isForced = forcedBeforeFormat.delete(info);
      return transform.call(root, info, ...rest);
    };
    root.push = (info, ...rest) => {
      if (info && isForced) forcedLines.set(info, this.#followers());
      else if (info) forcedLines.delete(info);
      return push.call(root, info, ...rest);
    };
  }
}
