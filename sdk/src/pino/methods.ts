import type { LevelDecision } from "../internal/logging/adapter";
import type { PinoLevels } from "./levels";
import { methodsAt, type Methods, type PinoLogger } from "./natives";

/** Writing a property again, even with the same value, makes V8 stop treating it as a constant. */
function assignChanged(target: object, source: object): void {
  for (const key of Reflect.ownKeys(source)) {
    const value: unknown = Reflect.get(source, key);
    if (!Object.hasOwn(target, key) || Reflect.get(target, key) !== value) Reflect.set(target, key, value);
  }
}

/**
 * Gives `logger` the log methods that pino itself would, so a disabled call stays pino's empty function. Only when
 * the level depends on the context are the methods wrapped, to work out the level on each call.
 */
export function assignMethods(
  levels: PinoLevels,
  logger: PinoLogger,
  codeLabel: string,
  decision: LevelDecision | undefined,
): void {
  const { natives } = levels;
  const generalLabel = levels.labelFor(logger, codeLabel, decision);
  const methods = { ...methodsAt(natives, logger, generalLabel) } as Methods;

  const current = decision?.current;
  if (current) {
    const severity = (label: string): number => levels.severity(logger, label);
    const currentLabel = (): string => levels.labelFor(logger, codeLabel, current());
    const mostVerbose = levels.scale(logger).threshold(decision.mostVerbose)?.severity ?? -Infinity;
    const lowestSeverity = Math.min(mostVerbose, severity(codeLabel));
    methods.isLevelEnabled = (level) => severity(level) >= severity(currentLabel());
    for (const label of Object.keys(logger.levels.values).filter(
      (each) => severity(each) >= lowestSeverity,
    )) {
      methods[label] = function (this: PinoLogger, ...args) {
        methodsAt(natives, logger, currentLabel())[label]?.apply(this, args);
      };
    }
  }
  assignChanged(logger, methods);
}
