import { LIMITS } from "@/lib/base/limits";
import { normaliseLoggerName, type Level } from "@/lib/engine/level";
import type { Engine } from "@/lib/engine/types";
import type { DiscoveredLogger, LevelDecision, LoggingAdapter } from "./adapter";
import { decide, DEFAULT_LEVEL, overrides, readLevel } from "./decision";
import type { LoggingHost } from "./host";
import type { LevelChange, LevelListeners } from "./listeners";
import type { LoggerReporter } from "./reporter";

/** One library's logger. `adapter` is null for one that the code registered by name. */
interface LibraryLogger {
  adapter: LoggingAdapter | null;
  name: string;
  codeLevel: Level | null;
  /** The `effectOf` the last decision that the adapter was given. */
  applied: string;
}

/** All the loggers whose names normalise to `key`. Reports and listeners get the level of the first one. */
interface TrackedName {
  key: string;
  level: Level;
  loggers: LibraryLogger[];
}

const NO_OVERRIDE = "";

/**
 * Sums up what an adapter would do with a decision, so that it is not asked to do the same twice. Null if the level
 * depends on the context: such a decision is always passed on.
 */
function effectOf(decision: LevelDecision): string | null {
  // A boost applies only where it is more verbose than the code's level. Asking as if that were SILENT finds every boost.
  const ifSilent = decision.forCodeLevel("SILENT");
  if (ifSilent.current) return null;
  return overrides(ifSilent) ? `${decision.level} ${overrides(decision)} ${ifSilent.level}` : NO_OVERRIDE;
}

/** The loggers of this process, and the level that each was last given. */
export class LoggerTracker {
  readonly #names = new Map<string, TrackedName>();
  readonly #host: LoggingHost;
  readonly #listeners: LevelListeners;
  readonly #reporter: LoggerReporter;
  #engine: Engine | null = null;

  constructor(host: LoggingHost, listeners: LevelListeners, reporter: LoggerReporter) {
    this.#host = host;
    this.#listeners = listeners;
    this.#reporter = reporter;
  }

  codeLevel(key: string): Level | null {
    return this.#names.get(key)?.loggers[0]?.codeLevel ?? null;
  }

  /** Tracks the level of a name that has a listener. The name is not reported as a logger until `add` is called for it. */
  watch(key: string): void {
    if (this.#names.has(key)) return;
    const { level } = decide(this.#host, this.#engine, key, null);
    this.#names.set(key, { key, level, loggers: [] });
  }

  add(adapter: LoggingAdapter | null, { name, level, inherited }: DiscoveredLogger): void {
    const key = normaliseLoggerName(name.trim());
    if (key === "" || key.length > LIMITS.nameLength) return;
    const codeLevel = readLevel(level);
    const tracked = this.#names.get(key) ?? { key, level: DEFAULT_LEVEL, loggers: [] };
    this.#names.set(key, tracked);

    let logger = tracked.loggers.find((other) => other.adapter === adapter && other.name === name);
    if (logger?.codeLevel === codeLevel) return;
    const codeHadControl =
      !logger || !overrides(decide(this.#host, this.#engine, key, logger.codeLevel ?? DEFAULT_LEVEL));
    if (logger) logger.codeLevel = codeLevel;
    else tracked.loggers.push((logger = { adapter, name, codeLevel, applied: NO_OVERRIDE }));

    if (logger === tracked.loggers[0]) {
      this.#reporter.add({ name: name.trim(), level: codeLevel, inherited });
      // Listeners hear of the levels that Dimmer applies, and not of a level that the code sets itself.
      if (codeHadControl) tracked.level = codeLevel ?? DEFAULT_LEVEL;
    }
    this.#notify(tracked, this.#apply(tracked));
  }

  /** Switches to a new snapshot. All levels are applied before any listener is called, so none sees half a change. */
  follow(engine: Engine | null): void {
    this.#engine = engine;
    const changes = [...this.#names.values()].map((tracked) => [tracked, this.#apply(tracked)] as const);
    for (const [tracked, change] of changes) this.#notify(tracked, change);
  }

  /** Gives the adapter's loggers the code's level back, and forgets them. */
  release(adapter: LoggingAdapter): void {
    for (const tracked of this.#names.values()) {
      for (const logger of tracked.loggers) {
        if (logger.adapter === adapter) this.#applyTo(logger, tracked.key, null);
      }
      tracked.loggers = tracked.loggers.filter((logger) => logger.adapter !== adapter);
    }
  }

  #apply(tracked: TrackedName): LevelChange | null {
    const { key, loggers, level: previousLevel } = tracked;
    const [first] = loggers.map((logger) => this.#applyTo(logger, key, this.#engine));
    if (!first && !this.#listeners.has(key)) {
      this.#names.delete(key);
      return null;
    }
    const { level, source } = first ?? decide(this.#host, this.#engine, key, null);
    tracked.level = level;
    return level === previousLevel ? null : Object.freeze({ logger: key, level, previousLevel, source });
  }

  #applyTo(logger: LibraryLogger, key: string, engine: Engine | null): LevelDecision {
    const decision = decide(this.#host, engine, key, logger.codeLevel);
    if (!logger.adapter) return decision;
    const applied = effectOf(decision);
    if (applied === logger.applied) return decision;
    logger.applied = applied ?? "by context";
    try {
      logger.adapter.applyLevel(logger.name, decision.level, decision);
    } catch (error) {
      this.#host.warn(`The ${logger.adapter.name} adapter could not set the level of "${key}".`, error);
    }
    return decision;
  }

  #notify({ key, loggers }: TrackedName, change: LevelChange | null): void {
    if (!change) return;
    if (loggers.length > 0) this.#listeners.notify(null, change);
    this.#listeners.notify(key, change);
  }
}
