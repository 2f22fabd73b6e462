import type { LoggingAdapter } from "../internal/logging/adapter";
import type { LevelNameOptions } from "../internal/logging/level-scale";
import {
  destinationOf,
  filtersInWorker,
  letThroughMultistream,
  TRANSPORT_WARNING,
} from "../pino/destinations";
import { PinoLevels } from "../pino/levels";
import { methodsAt, nativesOf, type PinoLogger } from "../pino/natives";
import { codeLabelOf } from "../pino/logger-state";
import { ContextLoggers, type NestAdapterOptions } from "./contexts";

const METHODS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;
type Method = (typeof METHODS)[number];

export interface NestPinoAdapterOptions extends NestAdapterOptions, LevelNameOptions {
  /** Says that the transport targets have levels, which silences the warning that they may drop DEBUG lines. */
  transportsChecked?: boolean;
}

/** The class `PinoLogger` of `nestjs-pino`. */
export interface NestPinoLogger {
  prototype: { setContext(context: string): void; trace(message: string): void };
}

interface Logger {
  context: string;
  /** The field of a line that has the context. */
  contextName: string;
  /** The request's pino logger, or outside a request the root. */
  logger: PinoLogger;
}

/** Marks a view of a pino logger that is at Dimmer's level. */
const AT_DIMMERS_LEVEL = Symbol("dimmer.nest");

/**
 * Makes each class's `new Logger(name)` or `@InjectPinoLogger(name)` a logger of its own, where Nest writes with
 * nestjs-pino. Lines keep their request's fields.
 *
 * @example
 * dimmer.logging.registerAdapter(nestPinoAdapter(PinoLogger));
 */
export function nestPinoAdapter(
  PinoLogger: NestPinoLogger,
  options: NestPinoAdapterOptions = {},
): LoggingAdapter {
  const { setContext, trace } = PinoLogger?.prototype ?? {};
  if (typeof setContext !== "function" || typeof trace !== "function") {
    throw new TypeError("nestPinoAdapter needs the class PinoLogger from nestjs-pino.");
  }
  const loggers = new ContextLoggers("nestjs-pino", options);
  const warn = (message: string): void => loggers.known.warn(message);
  /** Requests may be logged by another root than the rest, even by another copy of pino. */
  const levelsBySet = new WeakMap<object, PinoLevels>();
  const destinations = new WeakSet<object>();

  function levelsOf(pino: PinoLogger): PinoLevels {
    let levels = levelsBySet.get(pino.levels);
    if (!levels) levelsBySet.set(pino.levels, (levels = new PinoLevels(nativesOf(pino), options, warn)));
    return levels;
  }

  function prepareDestination(pino: PinoLogger): void {
    const destination = destinationOf(pino);
    if (destinations.has(destination)) return;
    destinations.add(destination);
    letThroughMultistream(pino, levelsOf(pino), (writer) => AT_DIMMERS_LEVEL in writer);
    if (!options.transportsChecked && filtersInWorker(pino)) warn(TRANSPORT_WARNING);
  }

  return loggers.adapter<Logger, Method>(
    PinoLogger.prototype,
    METHODS,
    (method, original) =>
      function (...args) {
        const pino = this.logger;
        // Fastify, with its logging off, gives requests a logger that is not pino's.
        if (!pino?.levels) return original.apply(this, args);
        const levels = levelsOf(pino);
        const codeLabel = codeLabelOf(pino);
        const context =
          this.context || (args[0] as Record<string, unknown> | null | undefined)?.[this.contextName];
        const name = loggers.meet(context, levels.report(pino, codeLabel));
        const result = loggers.levelOf(name, levels.read(pino, codeLabel));
        if (!result) return original.apply(this, args);

        const label = levels.labelFor(pino, codeLabel, result);
        const severity = levels.severity(pino, method);
        if (severity < levels.severity(pino, label)) return undefined;
        if (severity < levels.severity(pino, codeLabel)) prepareDestination(pino);
        const view = Object.assign(
          Object.create(pino) as PinoLogger,
          methodsAt(levels.natives, pino, label),
          {
            [AT_DIMMERS_LEVEL]: true,
          },
        );
        return original.apply(Object.create(this, { logger: { value: view } }) as Logger, args);
      },
  );
}
