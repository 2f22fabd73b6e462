import { fstatSync, writeSync } from "node:fs";
import { pino, type DestinationStream, type Logger } from "pino";
import type { Level } from "@/lib/engine/level";

export interface Logs {
  logger(name: string): Logger;
  /** Sets each logger's level, those made later included. */
  control(levelOf: (fullName: string) => Level): void;
}

const STDOUT = 1;

/** Output sent to a file may share a full disk. Pino's own writer would then crash, or retry for ever at exit. */
function destinationIfFile(): DestinationStream | undefined {
  if (!fstatSync(STDOUT).isFile()) return undefined;
  return {
    write(line) {
      try {
        writeSync(STDOUT, line);
      } catch {
        // The line is lost, and there is nowhere to say so.
      }
    },
  };
}

export function createLogs(initial: Level): Logs {
  const root = pino(
    {
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    destinationIfFile(),
  );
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
