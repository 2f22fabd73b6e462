import type { LoggingAdapter } from "../adapter";
import { DEFAULT_ROOT_NAME } from "../child-names";
import { KnownLoggers } from "../known-loggers";
import type { WinstonLogger } from "./levels";
import { WinstonTree, type WinstonTreeOptions } from "./tree";

export type WinstonAdapterOptions = WinstonTreeOptions;

/** `winston.loggers`, or any `winston.Container`. */
export interface WinstonContainer {
  loggers: ReadonlyMap<string, WinstonLogger>;
  add(id: string, options?: never): WinstonLogger;
}

/**
 * Adapts a logger from `winston.createLogger` and the children made from now on, so call it right after creating the
 * logger. Its name defaults to `app`.
 */
export function winstonAdapter(root: WinstonLogger, options: WinstonAdapterOptions = {}): LoggingAdapter {
  if (!Array.isArray(root?.transports))
    throw new TypeError("winstonAdapter needs a logger from createLogger.");
  const known = new KnownLoggers("winston", options.maxLoggers);
  WinstonTree.attach(root, { name: options.name ?? DEFAULT_ROOT_NAME, known, options });
  return known.adapter();
}

/** Adapts every logger of a container, under its id. `logging.start()` does this for `winston.loggers` by itself. */
export function winstonContainerAdapter(
  container: WinstonContainer,
  options: Omit<WinstonAdapterOptions, "name"> = {},
): LoggingAdapter {
  const known = new KnownLoggers("winston", options.maxLoggers);
  const attach = (logger: WinstonLogger, name: string): void => {
    if (known.admits(name)) WinstonTree.attach(logger, { name, known, options });
  };
  let { add } = container;
  return known.adapter({
    install() {
      container.loggers.forEach(attach);
      ({ add } = container);
      container.add = (id, loggerOptions) => {
        const isNew = !container.loggers.has(id);
        const logger = add.call(container, id, loggerOptions);
        if (isNew) attach(logger, id);
        return logger;
      };
    },
    uninstall() {
      container.add = add;
    },
  });
}
