import type { Level } from "@/lib/engine/level";
import { unref } from "../../common/timers";
import type { LoggingAdapter } from "../adapter";
import { overrides } from "../decision";
import { KnownLoggers } from "../known-loggers";
import type { LevelNameOptions } from "../level-scale";
import { DEFAULT_CATEGORY, findCategories, type Categories, type Log4jsLevel } from "./categories";
import { scaleReader, severityOf } from "./levels";

/** The part of the log4js module that the adapter uses. */
export interface Log4js {
  levels: Record<Exclude<Level, "SILENT"> | "OFF", Log4jsLevel>;
  isConfigured?(): boolean;
  configure(configuration: never): unknown;
  getLogger(category?: string): { readonly category: string };
}

type Logger = ReturnType<Log4js["getLogger"]>;
type LevelProperty = { get(this: Logger): Log4jsLevel; set(this: Logger, level: unknown): void };

/** A program that took `configure` off the module before the hook was installed is noticed this soon. */
const CONFIGURED_POLL_MS = 1_000;

const nameOf = (category: string): string => (category === DEFAULT_CATEGORY ? "root" : category);

/**
 * Adapts every log4js category; `default` is the logger `root`. `logging.start()` does this by itself unless log4js
 * is bundled. Only what `logger.level` answers changes: the configuration stays the code's.
 */
export function log4jsAdapter(
  log4js: Log4js,
  options: LevelNameOptions & { maxLoggers?: number } = {},
): LoggingAdapter {
  const known = new KnownLoggers("log4js", options.maxLoggers);
  const codeLevels = new Map<string, Log4jsLevel>();
  const undo: (() => void)[] = [];
  let hooked = false;
  let categories: Categories | undefined;

  const scale = scaleReader(log4js.levels, options);

  function toLog4js(level: Level): Log4jsLevel | undefined {
    const threshold = scale().threshold(level);
    if (!threshold) known.warn(scale().refusal("log4js", level));
    return threshold && (Reflect.get(log4js.levels, threshold.label) as Log4jsLevel);
  }

  function see(category: string, code: Log4jsLevel): void {
    if (codeLevels.get(category) === code || !known.admits(nameOf(category))) return;
    codeLevels.set(category, code);
    known.record({ name: nameOf(category), level: scale().report(severityOf(code)) });
  }

  function effectiveLevel(category: string, code: Log4jsLevel): Log4jsLevel {
    see(category, code);
    const decision = known.decision(nameOf(category))?.forCodeLevel(scale().read(severityOf(code)));
    const result = decision?.current?.() ?? decision;
    return (result && overrides(result) && toLog4js(result.level)) || code;
  }

  /** log4js reads `level` when it makes a logger and on every log call, so this one property sees everything. */
  function hookLoggers(sample: Logger): void {
    const prototype = Object.getPrototypeOf(sample) as object;
    const original = Object.getOwnPropertyDescriptor(prototype, "level") as LevelProperty;
    hooked = true;
    categories = findCategories(() => original.get.call(sample));
    Object.defineProperty(prototype, "level", {
      get(this: Logger) {
        return effectiveLevel(this.category, original.get.call(this));
      },
      set(this: Logger, level: unknown) {
        original.set.call(this, level);
        see(this.category, original.get.call(this));
      },
    });
    undo.push(() => Object.defineProperty(prototype, "level", original));
  }

  function install(): void {
    const { configure, getLogger } = log4js;
    function scan(): void {
      // `getLogger` would configure log4js with its defaults, which is for the program to do.
      if (log4js.isConfigured?.() === false) return;
      clearInterval(poll);
      if (!hooked) hookLoggers(getLogger());
      for (const [category, { level }] of categories ?? []) see(category, level);
    }
    const poll = unref(setInterval(scan, CONFIGURED_POLL_MS));
    log4js.configure = (configuration) => {
      const result = configure(configuration);
      scan();
      return result;
    };
    log4js.getLogger = (category) => {
      const logger = getLogger(category);
      if (!hooked) scan();
      return logger;
    };
    undo.push(() => {
      clearInterval(poll);
      Object.assign(log4js, { configure, getLogger });
    });
    scan();
  }

  function uninstall(): void {
    for (const step of undo.splice(0)) step();
    hooked = false;
  }

  return known.adapter({ install, uninstall });
}
