import { pino, type Logger } from "pino";
import type { Level } from "@/lib/core/levels/level";

export interface Logs {
  logger(name: string): Logger;
  /** Sets each logger's level, those made later included. */
  control(levelOf: (fullName: string) => Level): void;
}

export function createLogs(initial: Level): Logs {
  const root = pino({
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  const loggers = new Map<string, Logger>();
  let levelOf = (_fullName: string): Level => initial;
  const apply = (logger: Logger, name: string): string =>
    (logger.level = levelOf(`dimmer.${name}`).toLowerCase());
  return {
    logger(name) {
      let logger = loggers.get(name);
      if (!logger) {
        loggers.set(name, (logger = root.child({ name: `dimmer.${name}` })));
        apply(logger, name);
      }
      return logger;
    },
    control(resolve) {
      levelOf = resolve;
      loggers.forEach(apply);
    },
  };
}
