import { MINUTE_MS } from "@/lib/base/time";
import { normaliseLoggerName } from "@/lib/engine/level";
import type { Engine } from "@/lib/engine/types";
import { unref } from "../common/timers";
import { Adapters } from "./adapters";
import { builtInLoggers } from "./builtin";
import { readLevel, writes } from "./decision";
import type { LoggingHost } from "./host";
import { createLevelReader } from "./level-reader";
import { LevelListeners, type LevelListener } from "./listeners";
import { LoggerReporter } from "./reporter";
import { LoggerTracker } from "./tracker";
import type { Logging, LoggingOptions } from "./types";

const REPORT_EVERY_MS = 5_000;
const RENEW_EVERY_MS = 15 * MINUTE_MS;

interface LoggingParts {
  logging: Logging;
  /** Ends the boosts that are over, for a runtime that cancels a timer when its request ends. */
  endExpiredBoosts(): void;
  close(): Promise<void>;
}

export function createLogging(host: LoggingHost): LoggingParts {
  const listeners = new LevelListeners(host);
  const reporter = new LoggerReporter(host);
  const tracker = new LoggerTracker(host, listeners, reporter);
  const adapters = new Adapters(host, tracker);
  const builtIn = builtInLoggers();
  adapters.register(builtIn.adapter);

  let started: Promise<void> | null = null;
  let closed = false;
  let stopFollowing: (() => void) | null = null;
  let followed: Engine | null = null;
  let nextExpiry: number | null = null;
  let expiryTimer: NodeJS.Timeout | undefined;

  function follow(): void {
    const engine = (followed = host.engine());
    // Read the expiry first, so that a boost which ends while levels are being applied is not missed.
    awaitExpiry(engine?.nextBoostExpiry() ?? null);
    tracker.follow(engine);
  }

  /** Waits in short steps, because timers stand still while a machine sleeps and ignore a clock that is set. */
  function awaitExpiry(expiry: number | null): void {
    clearTimeout(expiryTimer);
    nextExpiry = expiry;
    if (expiry === null) return;
    const check = (): void => (host.clock.now() >= expiry ? follow() : awaitExpiry(expiry));
    expiryTimer = unref(setTimeout(check, Math.min(Math.max(expiry - host.clock.now(), 1), REPORT_EVERY_MS)));
  }

  async function start({ autoLoad = true }: LoggingOptions): Promise<void> {
    function report(): void {
      if (autoLoad) adapters.loadAutomatic();
      void reporter.flush();
    }
    const unsubscribe = host.onEngineChange(() => {
      // Applying levels takes time in proportion to the number of loggers, so skip it if only flags have changed.
      if (!host.engine()?.sharesLevelsWith(followed)) follow();
    });
    const stopWatchingClock = host.clock.corrections.add(follow);
    const timers = [
      unref(setInterval(report, REPORT_EVERY_MS)),
      unref(setInterval(() => reporter.renew(), RENEW_EVERY_MS)),
    ];
    stopFollowing = () => {
      unsubscribe();
      stopWatchingClock();
      [...timers, expiryTimer].forEach(clearTimeout);
    };
    adapters.start();
    report();
    follow();
    try {
      await host.initialize();
    } catch (error) {
      host.warn("Log levels have not arrived; loggers keep the code's levels until they do.", error);
    }
  }

  const levelFor = createLevelReader(host, (key) => tracker.codeLevel(key));
  const logging: Logging = {
    start: (options = {}) => (closed ? Promise.resolve() : (started ??= start(options))),
    async refresh() {
      await Promise.all([host.refresh(), stopFollowing && reporter.flush()]);
    },
    registerAdapter: (adapter) => adapters.register(adapter),
    registerLogger: (name, level) => tracker.add(null, { name, level }),
    getLogger: builtIn.get,
    levelFor,
    shouldLog: (name, level, context) => writes(levelFor(name, context), readLevel(level) ?? "SILENT"),
    onChange(nameOrListener: string | LevelListener, listener?: LevelListener) {
      if (typeof nameOrListener === "function") return listeners.add(null, nameOrListener);
      if (!listener) throw new TypeError("logging.onChange needs a listener.");
      const key = normaliseLoggerName(nameOrListener.trim());
      tracker.watch(key);
      return listeners.add(key, listener);
    },
  };

  async function close(): Promise<void> {
    closed = true;
    if (!stopFollowing) return;
    stopFollowing();
    stopFollowing = null;
    adapters.stop();
    await reporter.flush();
  }

  function endExpiredBoosts(): void {
    if (!closed && nextExpiry !== null && host.clock.now() >= nextExpiry) follow();
  }

  return { logging, endExpiredBoosts, close };
}
