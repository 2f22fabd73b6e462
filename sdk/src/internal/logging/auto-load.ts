import { platform } from "../common/platform";
import type { LoggingAdapter } from "./adapter";
import { log4jsAdapter, type Log4js } from "./log4js/adapter";
import { winstonContainerAdapter, type WinstonContainer } from "./winston/adapter";

interface Library {
  name: string;
  entry: RegExp;
  adapt(exported: unknown): LoggingAdapter;
}

/** The libraries that keep a registry of their loggers. */
export const AUTOMATIC_LIBRARIES: readonly Library[] = [
  {
    name: "log4js",
    entry: /[\\/]log4js[\\/]lib[\\/]log4js\.js$/,
    adapt: (exported) => log4jsAdapter(exported as Log4js),
  },
  {
    name: "winston",
    entry: /[\\/]winston[\\/]lib[\\/]winston\.js$/,
    adapt: (exported) => winstonContainerAdapter((exported as { loggers: WinstonContainer }).loggers),
  },
];

/**
 * The exports of the library, if the program has loaded it. Looking in the module cache finds the very copy that the
 * program uses, and loads nothing that it does not.
 */
export function findLoaded({ entry }: Library): unknown {
  const cache = platform.loadedModules();
  const path = Object.keys(cache).find((candidate) => entry.test(candidate) && cache[candidate]?.loaded);
  return path && cache[path]?.exports;
}
