import type { LevelDecision } from "../internal/logging/adapter";
import { nameChild, type LoggerTreeOptions } from "../internal/logging/child-names";
import { KnownLoggers } from "../internal/logging/known-loggers";
import { PinoLevels } from "./levels";
import {
  codeLabelOf,
  hasOwnState,
  isNamedChild,
  levelOwner,
  parentOf,
  STATE,
  type Logger,
  type State,
} from "./logger-state";
import { assignMethods } from "./methods";
import {
  copiesLevel,
  hasOwnMethods,
  intercept,
  nativesOf,
  onChildLine,
  shareMethodsWithChildren,
  type ChildOptions,
  type Natives,
  type PinoLogger,
} from "./natives";
import { WeakCollection } from "./weak-collection";

const EARLY_CHILD_WARNING =
  "A pino child was made before pinoAdapter was called, so in this version of pino it does not follow Dimmer. " +
  "Call pinoAdapter right after making the root logger, or pass the child to the adapter's adopt().";

/**
 * Keeps a root logger and its descendants at the levels that Dimmer decides.
 *
 * A pino child is `Object.create(parent)`, and inherits its log methods. The tree puts one more object into that chain,
 * a shared prototype, between a parent and all its children of one name:
 *
 *     root <- shared prototype for "app.db" <- each root.child({ name: "db" })
 *
 * To change the level of "app.db", it replaces the methods on the shared prototype. It needs no reference to the
 * children, so a child made for one request can be garbage collected.
 *
 * Before pino 10, a child copies its parent's level and ignores later changes to it. To keep that behaviour, children
 * with no name get a shared prototype too, which stays at the old level when the code changes the parent's.
 */
export class PinoTree {
  readonly known: KnownLoggers;
  readonly levels: PinoLevels;
  readonly #natives: Natives;
  readonly #copiesLevel: boolean;
  readonly #options: LoggerTreeOptions;
  /** The loggers and shared prototypes that have a state of their own, by name. */
  readonly #tracked = new Map<string, WeakCollection<Logger>>();
  /** By parent, and then by name. */
  readonly #prototypes = new WeakMap<Logger, Map<string, Logger>>();
  /** Only a level set on one of these can affect another tracked logger. */
  readonly #withTrackedDescendants = new WeakSet<Logger>();
  /** Shared prototypes that use their parent's methods until some level changes. Most last for one request. */
  #withoutMethods = new WeakCollection<Logger>();

  constructor(root: PinoLogger, name: string, options: LoggerTreeOptions) {
    this.known = new KnownLoggers("pino", options.maxLoggers);
    this.#natives = nativesOf(root);
    this.levels = new PinoLevels(this.#natives, options, (message) => this.known.warn(message));
    this.#copiesLevel = copiesLevel(this.#natives, root);
    this.#options = options;
    shareMethodsWithChildren(this.#natives, root);
    this.#track(root as Logger, { name, ownLabel: root.level, named: true });
    this.#report(root as Logger);
    if (this.#copiesLevel) onChildLine(root, (child) => this.#warnIfEarly(child as Logger));
    intercept(this.#natives, root as Logger, this.#createChild.bind(this), this.#setCodeLevel.bind(this));
  }

  /** Names a descendant that was made before the tree was. */
  adopt(child: PinoLogger, givenName?: string): void {
    const logger = child as Logger;
    if (!(STATE in child)) throw new TypeError("adopt needs a descendant of the adapter's root logger.");
    if (hasOwnState(logger) || isNamedChild(logger)) return;
    const name = givenName ?? nameChild(this.#options, child.bindings(), logger[STATE].name);
    this.#track(logger, { name, ownLabel: hasOwnMethods(logger) ? logger.level : null, named: true });
    this.#markAncestors(parentOf(logger));
    if (!this.known.has(name)) this.#report(logger);
    this.applyLevel(name);
  }

  /** Gives every logger of this name the log methods for its present level. */
  applyLevel(name: string): void {
    this.#assignMissingMethods();
    for (const logger of this.#tracked.get(name)?.members() ?? []) this.#assignMethods(logger);
  }

  decisionFor(logger: PinoLogger): LevelDecision | undefined {
    if (!(STATE in logger)) return undefined;
    const held = logger as Logger;
    return this.known.decision(held[STATE].name)?.forCodeLevel(this.levels.read(held, codeLabelOf(held)));
  }

  /** A child that was made before the adapter has its own methods. We only learn of it when it writes a line. */
  #warnIfEarly(child: Logger): void {
    if (!hasOwnState(child) && hasOwnMethods(child)) this.known.warn(EARLY_CHILD_WARNING);
  }

  #createChild(parent: Logger, bindings: unknown, options?: ChildOptions): PinoLogger {
    const name = nameChild(this.#options, bindings, parent[STATE].name);
    const named = name !== parent[STATE].name && this.known.admits(name);
    const needsPrototype = named || this.#copiesLevel;
    const base = needsPrototype ? this.#sharedPrototype(parent, named ? name : parent[STATE].name) : parent;
    const child = options
      ? this.#childWithOptions(base, bindings, options, named)
      : this.#natives.child.call(base, bindings);
    if (named && !this.known.has(name)) this.#report(child as Logger);
    return child;
  }

  #childWithOptions(base: Logger, bindings: unknown, options: ChildOptions, named: boolean): PinoLogger {
    // pino would compare `level` with the parent's present level, which Dimmer may have set. Compare with the code's.
    const inherited = codeLabelOf(base);
    const level = options.level || inherited;
    const inherits = level === inherited && !Object.hasOwn(options, "customLevels");
    const child = this.#natives.child.call(base, bindings, {
      ...options,
      level: inherits ? undefined : level,
    });
    if (inherits || hasOwnState(child as Logger)) return child;
    this.#track(child as Logger, { name: base[STATE].name, ownLabel: child.level, named });
    this.#assignMethods(child as Logger);
    return child;
  }

  #sharedPrototype(parent: Logger, name: string): Logger {
    const prototypes = this.#prototypes.get(parent) ?? new Map<string, Logger>();
    let prototype = prototypes.get(name);
    if (!prototype) {
      prototype = Object.create(parent) as Logger;
      this.#prototypes.set(parent, prototypes.set(name, prototype));
      this.#markAncestors(parent);
      this.#track(prototype, {
        name,
        ownLabel: null,
        named: name !== parent[STATE].name,
        sharedPrototype: true,
      });
      if (this.#inheritsItsLevel(prototype)) this.#withoutMethods.add(prototype);
      else this.#assignMethods(prototype);
    }
    return prototype;
  }

  #inheritsItsLevel(prototype: Logger): boolean {
    const decision = this.decisionFor(prototype);
    if (decision?.current || this.decisionFor(parentOf(prototype))?.current) return false;
    return prototype.level === this.levels.labelFor(prototype, codeLabelOf(prototype), decision);
  }

  #assignMissingMethods(): void {
    for (const prototype of this.#withoutMethods.members()) this.#assignMethods(prototype);
    this.#withoutMethods = new WeakCollection();
  }

  #setCodeLevel(logger: Logger, level: unknown): void {
    const former = codeLabelOf(logger);
    this.#natives.setLevel.call(logger, level);
    if (this.#copiesLevel && logger.level !== former) this.#leaveChildrenAt(logger, former);
    if (hasOwnState(logger)) logger[STATE].ownLabel = logger.level;
    else
      this.#track(logger, {
        name: logger[STATE].name,
        ownLabel: logger.level,
        named: isNamedChild(logger),
      });

    const affected = this.#withTrackedDescendants.has(logger) ? this.#affectedByLevelOf(logger) : [];
    for (const changed of [logger, ...affected]) {
      if (changed[STATE].named) this.#report(changed);
      this.#assignMethods(changed);
    }
  }

  /** Existing children stay at `label`. Later ones get new shared prototypes. */
  #leaveChildrenAt(parent: Logger, label: string): void {
    for (const prototype of this.#prototypes.get(parent)?.values() ?? []) {
      prototype[STATE].ownLabel = label;
      this.#assignMethods(prototype);
    }
    this.#prototypes.delete(parent);
  }

  /**
   * The tracked loggers that inherit their code level from `logger`, followed by loggers of the same names that have a
   * level of their own. Those come last because the last level reported for a name is the one that is kept.
   */
  #affectedByLevelOf(logger: Logger): Logger[] {
    const all = [...this.#tracked.values()].flatMap((loggers) => loggers.members());
    const inheriting = all.filter((other) => other !== logger && levelOwner(other) === logger);
    const names = new Set(inheriting.map((other) => other[STATE].name));
    const setByCode = all.filter(
      ({ [STATE]: state }) =>
        state.named && !state.sharedPrototype && state.ownLabel && names.has(state.name),
    );
    return [...inheriting, ...setByCode];
  }

  #markAncestors(from: Logger): void {
    for (
      let logger = from;
      STATE in logger && !this.#withTrackedDescendants.has(logger);
      logger = parentOf(logger)
    ) {
      this.#withTrackedDescendants.add(logger);
    }
  }

  #track(logger: Logger, state: State): void {
    Object.defineProperty(logger, STATE, { value: state, configurable: true });
    const namesakes = this.#tracked.get(state.name) ?? new WeakCollection();
    this.#tracked.set(state.name, namesakes);
    namesakes.add(logger);
  }

  #assignMethods(logger: Logger): void {
    assignMethods(this.levels, logger, codeLabelOf(logger), this.decisionFor(logger));
  }

  #report(logger: Logger): void {
    const level = this.levels.report(logger, codeLabelOf(logger));
    this.known.record({ name: logger[STATE].name, level, inherited: logger[STATE].ownLabel === null });
  }
}
