import { LIMITS } from "@/lib/base/limits";
import { normaliseLoggerName, type Level } from "@/lib/engine/level";
import type { Engine } from "@/lib/engine/types";
import type { DiscoveredLogger, LevelDecision, LoggingAdapter } from "./adapter";
import { decide, DEFAULT_LEVEL, overrides, readLevel } from "./decision";
import type { LoggingHost } from "./host";
import type { LevelChange, LevelListeners } from "./listeners";
import type { LoggerReporter } from "./reporter";

/** One library's logger. `adapter` is null for one that the code registered by name. */
interface Target {
  adapter: LoggingAdapter | null;
  name: string;
  codeLevel: Level | null;
  applied: string;
}

/** Everything that goes by one normalised name. The first target speaks for it, in reports and to listeners. */
interface Tracked {
  key: string;
  level: Level;
  targets: Target[];
}

const LEFT_ALONE = "";

/** Equal for two decisions when an adapter would do the same for both, whatever a logger's code level. */
function fingerprint(decision: LevelDecision): string | null {
  // Every boost shows against SILENT, also one that is no louder than this logger's own level.
  const quietest = decision.forCodeLevel("SILENT");
  if (quietest.current) return null;
  return overrides(quietest) ? `${decision.level} ${overrides(decision)} ${quietest.level}` : LEFT_ALONE;
}

/** The loggers of this process, and the level that each was last given. */
export class LoggerTracker {
  readonly #loggers = new Map<string, Tracked>();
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
    return this.#loggers.get(key)?.targets[0]?.codeLevel ?? null;
  }

  /** Follows a name that has a listener. It counts as a logger of this process only once it is added. */
  watch(key: string): void {
    if (this.#loggers.has(key)) return;
    const { level } = decide(this.#host, this.#engine, key, null);
    this.#loggers.set(key, { key, level, targets: [] });
  }

  add(adapter: LoggingAdapter | null, { name, level, inherited }: DiscoveredLogger): void {
    const key = normaliseLoggerName(name.trim());
    if (key === "" || key.length > LIMITS.nameLength) return;
    const codeLevel = readLevel(level);
    const tracked = this.#loggers.get(key) ?? { key, level: DEFAULT_LEVEL, targets: [] };
    this.#loggers.set(key, tracked);

    let target = tracked.targets.find((other) => other.adapter === adapter && other.name === name);
    if (target?.codeLevel === codeLevel) return;
    const wasTheCodes =
      !target || !overrides(decide(this.#host, this.#engine, key, target.codeLevel ?? DEFAULT_LEVEL));
    if (target) target.codeLevel = codeLevel;
    else tracked.targets.push((target = { adapter, name, codeLevel, applied: LEFT_ALONE }));

    if (target === tracked.targets[0]) {
      this.#reporter.add({ name: name.trim(), level: codeLevel, inherited });
      // What the code does to its own logger is not a level that Dimmer applied.
      if (wasTheCodes) tracked.level = codeLevel ?? DEFAULT_LEVEL;
    }
    this.#announce(tracked, this.#apply(tracked));
  }

  /** Applies every level before any listener hears, so that a listener sees the whole change in place. */
  follow(engine: Engine | null): void {
    this.#engine = engine;
    const changes = [...this.#loggers.values()].map((tracked) => [tracked, this.#apply(tracked)] as const);
    for (const [tracked, change] of changes) this.#announce(tracked, change);
  }

  /** Gives the adapter's loggers the code's level back, and forgets them. */
  release(adapter: LoggingAdapter): void {
    for (const tracked of this.#loggers.values()) {
      for (const target of tracked.targets) {
        if (target.adapter === adapter) this.#applyTo(target, tracked.key, null);
      }
      tracked.targets = tracked.targets.filter((target) => target.adapter !== adapter);
    }
  }

  #apply(tracked: Tracked): LevelChange | null {
    const { key, targets, level: previousLevel } = tracked;
    const [first] = targets.map((target) => this.#applyTo(target, key, this.#engine));
    if (!first && !this.#listeners.has(key)) {
      this.#loggers.delete(key);
      return null;
    }
    const { level, source } = first ?? decide(this.#host, this.#engine, key, null);
    tracked.level = level;
    return level === previousLevel ? null : Object.freeze({ logger: key, level, previousLevel, source });
  }

  #applyTo(target: Target, key: string, engine: Engine | null): LevelDecision {
    const decision = decide(this.#host, engine, key, target.codeLevel);
    if (!target.adapter) return decision;
    const applied = fingerprint(decision);
    if (applied === target.applied) return decision;
    target.applied = applied ?? "by context";
    try {
      target.adapter.applyLevel(target.name, decision.level, decision);
    } catch (error) {
      this.#host.warn(`The ${target.adapter.name} adapter could not set the level of "${key}".`, error);
    }
    return decision;
  }

  #announce({ key, targets }: Tracked, change: LevelChange | null): void {
    if (!change) return;
    if (targets.length > 0) this.#listeners.notify(null, change);
    this.#listeners.notify(key, change);
  }
}
