import type { AdapterHook, DiscoveredLogger, LevelDecision, LoggingAdapter } from "./adapter";

/** Enough for any service's modules, and a bound on memory when names are made from requests by mistake. */
const DEFAULT_MAX_LOGGERS = 2_000;

/** A UUID or a trace id: the name of one request, not of a part of the program. */
const REQUEST_ID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-|[0-9a-f]{16}/i;

/** The bookkeeping that the bundled adapters share: which names exist, and what was decided for each. */
export class KnownLoggers {
  readonly #loggers = new Map<string, DiscoveredLogger>();
  readonly #decisions = new Map<string, LevelDecision>();
  readonly #library: string;
  readonly #limit: number;
  #hook: AdapterHook | null = null;

  constructor(library: string, limit = DEFAULT_MAX_LOGGERS) {
    this.#library = library;
    this.#limit = limit;
  }

  has(name: string): boolean {
    return this.#loggers.has(name);
  }

  /** Undefined for a logger that has not been recorded. */
  codeLevel(name: string): DiscoveredLogger["level"] {
    return this.#loggers.get(name)?.level;
  }

  decision(name: string): LevelDecision | undefined {
    return this.#decisions.get(name);
  }

  /** Whether `name` may be a logger of its own. */
  admits(name: string): boolean {
    if (this.#loggers.has(name)) return true;
    if (REQUEST_ID.test(name)) return false;
    if (this.#loggers.size < this.#limit) return true;
    this.warn(
      `${this.#library} has ${this.#limit} logger names, and Dimmer tracks no further ones. ` +
        "Keep request ids out of logger names, or raise the adapter's maxLoggers.",
    );
    return false;
  }

  record(logger: DiscoveredLogger): void {
    this.#loggers.set(logger.name, logger);
    this.#hook?.(logger);
  }

  warn(message: string): void {
    this.#hook?.warn(message);
  }

  adapter(steps: { install?(): void; apply?(name: string): void; uninstall?(): void } = {}): LoggingAdapter {
    return {
      name: this.#library,
      discover: () => [...this.#loggers.values()],
      installHook: (hook) => {
        if (this.#hook) throw new Error(`These ${this.#library} loggers already follow a Dimmer client.`);
        this.#hook = hook;
        try {
          steps.install?.();
        } catch (error) {
          this.#hook = null;
          throw error;
        }
      },
      applyLevel: (name, _level, decision) => {
        this.#decisions.set(name, decision);
        steps.apply?.(name);
      },
      uninstallHook: () => {
        this.#hook = null;
        this.#decisions.clear();
        steps.uninstall?.();
      },
    };
  }
}
