import type { LevelDecision } from "../internal/logging/adapter";
import { nameChild, type LoggerTreeOptions } from "../internal/logging/child-names";
import { KnownLoggers } from "../internal/logging/known-loggers";
import { PinoLevels } from "./levels";
import { assignMethods } from "./methods";
import {
  copiesLevel,
  hasOwnMethods,
  nativesOf,
  onChildLine,
  shareMethodsWithChildren,
  type Natives,
  type PinoLogger,
} from "./natives";
import { WeakCollection } from "./weak-collection";

const STATE = Symbol("dimmer.pino");

const EARLY_CHILD_WARNING =
  "A pino child was made before pinoAdapter was called, so in this version of pino it does not follow Dimmer. " +
  "Call pinoAdapter right after making the root logger, or pass the child to the adapter's adopt().";

/** Stands on each logger that has log methods of its own. All others inherit it, as they inherit the methods. */
interface State {
  name: string;
  /** The level that the code set on this very logger. */
  ownLabel: string | null;
  /** False for a child with no name of its own, whose level says nothing about the name. */
  named: boolean;
  carrier?: true;
}

type Logger = PinoLogger & { [STATE]: State };
type ChildOptions = { level?: string | number; customLevels?: object };

const parentOf = (logger: Logger): Logger => Object.getPrototypeOf(logger) as Logger;
const holdsState = (logger: Logger): boolean => Object.hasOwn(logger, STATE);

function levelOwner(from: Logger): Logger {
  let logger = from;
  while (holdsState(logger) ? logger[STATE].ownLabel === null : !hasOwnMethods(logger))
    logger = parentOf(logger);
  return logger;
}

/** The level that the code gave a logger, whose `level` may show Dimmer's. */
export function codeLabelOf(logger: PinoLogger): string {
  if (!(STATE in logger)) return logger.level;
  const owner = levelOwner(logger as Logger);
  return (holdsState(owner) && owner[STATE].ownLabel) || owner.level;
}

/**
 * A root logger and its descendants. A pino child is `Object.create(parent)` and inherits its log methods. Between a
 * parent and all its children of one name the tree puts a single carrier, which holds that name's methods. A level
 * change rewrites the carriers, and a child made for one request is referred to by nothing.
 *
 * Where pino gives each child a copy of its parent's level, children with no name have a carrier too: it keeps the
 * level that they were made at when the code changes the parent's.
 */
export class PinoTree {
  readonly known: KnownLoggers;
  readonly levels: PinoLevels;
  readonly #natives: Natives;
  readonly #copiesLevel: boolean;
  readonly #options: LoggerTreeOptions;
  readonly #holders = new Map<string, WeakCollection<Logger>>();
  readonly #carriers = new WeakMap<Logger, Map<string, Logger>>();
  readonly #ancestorsOfCarriers = new WeakSet<Logger>();
  /** Carriers that can do with their parent's methods until a level changes. Most last for one request. */
  #unpainted = new WeakCollection<Logger>();

  constructor(root: PinoLogger, name: string, options: LoggerTreeOptions) {
    this.known = new KnownLoggers("pino", options.maxLoggers);
    this.#natives = nativesOf(root);
    this.levels = new PinoLevels(this.#natives, options, (message) => this.known.warn(message));
    this.#copiesLevel = copiesLevel(this.#natives, root);
    this.#options = options;
    shareMethodsWithChildren(this.#natives, root);
    this.#hold(root as Logger, { name, ownLabel: root.level, named: true });
    this.#report(root as Logger);
    if (this.#copiesLevel) onChildLine(root, (child) => this.#warnIfEarly(child as Logger));

    const create = this.#createChild.bind(this);
    const setLevel = this.#setCodeLevel.bind(this);
    Object.defineProperties(root, {
      child: {
        configurable: true,
        writable: true,
        value(this: Logger, bindings: unknown, childOptions?: ChildOptions) {
          return create(this, bindings, childOptions);
        },
      },
      level: {
        configurable: true,
        get: this.#natives.getLevel,
        set(this: Logger, level: unknown) {
          setLevel(this, level);
        },
      },
    });
  }

  /** Names a descendant that was made before the tree was. */
  adopt(child: PinoLogger, givenName?: string): void {
    const logger = child as Logger;
    if (!(STATE in child)) throw new TypeError("adopt needs a descendant of the adapter's root logger.");
    if (holdsState(logger) || this.#isCarried(logger)) return;
    const name = givenName ?? nameChild(this.#options, child.bindings(), logger[STATE].name);
    this.#hold(logger, { name, ownLabel: hasOwnMethods(logger) ? logger.level : null, named: true });
    this.#markAncestors(parentOf(logger));
    if (!this.known.has(name)) this.#report(logger);
    this.repaint(name);
  }

  repaint(name: string): void {
    this.#paintWaiting();
    for (const logger of this.#holders.get(name)?.members() ?? []) this.#paint(logger);
  }

  decisionFor(logger: PinoLogger): LevelDecision | undefined {
    if (!(STATE in logger)) return undefined;
    const held = logger as Logger;
    return this.known.decision(held[STATE].name)?.forCodeLevel(this.levels.read(held, codeLabelOf(held)));
  }

  /** A child from before the tree has methods of its own, and nothing shows that it exists until it writes. */
  #warnIfEarly(child: Logger): void {
    if (!holdsState(child) && hasOwnMethods(child)) this.known.warn(EARLY_CHILD_WARNING);
  }

  #createChild(parent: Logger, bindings: unknown, options?: ChildOptions): PinoLogger {
    const name = nameChild(this.#options, bindings, parent[STATE].name);
    const named = name !== parent[STATE].name && this.known.admits(name);
    const carried = named || this.#copiesLevel;
    const base = carried ? this.#carrier(parent, named ? name : parent[STATE].name) : parent;
    const child = options
      ? this.#childWith(base, bindings, options, named)
      : this.#natives.child.call(base, bindings);
    if (named && !this.known.has(name)) this.#report(child as Logger);
    return child;
  }

  #childWith(base: Logger, bindings: unknown, options: ChildOptions, named: boolean): PinoLogger {
    // pino compares `level` with the parent's present level, which may be Dimmer's: here the code's counts.
    const inherited = codeLabelOf(base);
    const level = options.level || inherited;
    const inherits = level === inherited && !Object.hasOwn(options, "customLevels");
    const child = this.#natives.child.call(base, bindings, {
      ...options,
      level: inherits ? undefined : level,
    });
    if (inherits || holdsState(child as Logger)) return child;
    this.#hold(child as Logger, { name: base[STATE].name, ownLabel: child.level, named });
    this.#paint(child as Logger);
    return child;
  }

  #carrier(parent: Logger, name: string): Logger {
    const carriers = this.#carriers.get(parent) ?? new Map<string, Logger>();
    let carrier = carriers.get(name);
    if (!carrier) {
      carrier = Object.create(parent) as Logger;
      this.#carriers.set(parent, carriers.set(name, carrier));
      this.#markAncestors(parent);
      this.#hold(carrier, { name, ownLabel: null, named: name !== parent[STATE].name, carrier: true });
      if (this.#inheritsItsLevel(carrier)) this.#unpainted.add(carrier);
      else this.#paint(carrier);
    }
    return carrier;
  }

  #inheritsItsLevel(carrier: Logger): boolean {
    const decision = this.decisionFor(carrier);
    if (decision?.current || this.decisionFor(parentOf(carrier))?.current) return false;
    return carrier.level === this.levels.labelFor(carrier, codeLabelOf(carrier), decision);
  }

  #paintWaiting(): void {
    for (const carrier of this.#unpainted.members()) this.#paint(carrier);
    this.#unpainted = new WeakCollection();
  }

  #setCodeLevel(logger: Logger, level: unknown): void {
    const former = codeLabelOf(logger);
    this.#natives.setLevel.call(logger, level);
    if (this.#copiesLevel && logger.level !== former) this.#leaveChildrenAt(logger, former);
    if (holdsState(logger)) logger[STATE].ownLabel = logger.level;
    else
      this.#hold(logger, {
        name: logger[STATE].name,
        ownLabel: logger.level,
        named: this.#isCarried(logger),
      });

    const heirs = this.#ancestorsOfCarriers.has(logger) ? this.#heirsOf(logger) : [];
    for (const changed of [logger, ...heirs]) {
      if (changed[STATE].named) this.#report(changed);
      this.#paint(changed);
    }
  }

  #leaveChildrenAt(parent: Logger, label: string): void {
    for (const carrier of this.#carriers.get(parent)?.values() ?? []) {
      carrier[STATE].ownLabel = label;
      this.#paint(carrier);
    }
    this.#carriers.delete(parent);
  }

  /** The holders that take their code level from `logger`; then their namesakes with a level, whose report stands. */
  #heirsOf(logger: Logger): Logger[] {
    const all = [...this.#holders.values()].flatMap((holders) => holders.members());
    const heirs = all.filter((holder) => holder !== logger && levelOwner(holder) === logger);
    const names = new Set(heirs.map((heir) => heir[STATE].name));
    const setByCode = all.filter(
      ({ [STATE]: state }) => state.named && !state.carrier && state.ownLabel && names.has(state.name),
    );
    return [...heirs, ...setByCode];
  }

  #isCarried(logger: Logger): boolean {
    const parent = parentOf(logger);
    return holdsState(parent) && parent[STATE].carrier === true && parent[STATE].named;
  }

  #markAncestors(from: Logger): void {
    for (
      let logger = from;
      STATE in logger && !this.#ancestorsOfCarriers.has(logger);
      logger = parentOf(logger)
    ) {
      this.#ancestorsOfCarriers.add(logger);
    }
  }

  #hold(logger: Logger, state: State): void {
    Object.defineProperty(logger, STATE, { value: state, configurable: true });
    const holders = this.#holders.get(state.name) ?? new WeakCollection();
    this.#holders.set(state.name, holders);
    holders.add(logger);
  }

  #paint(logger: Logger): void {
    assignMethods(this.levels, logger, codeLabelOf(logger), this.decisionFor(logger));
  }

  #report(logger: Logger): void {
    const level = this.levels.report(logger, codeLabelOf(logger));
    this.known.record({ name: logger[STATE].name, level, inherited: logger[STATE].ownLabel === null });
  }
}
