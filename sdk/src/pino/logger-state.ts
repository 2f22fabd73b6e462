import { hasOwnMethods, type PinoLogger } from "./natives";

export const STATE = Symbol("dimmer.pino");

/** Kept on each logger whose log methods the adapter sets. Its descendants inherit it, as they inherit the methods. */
export interface State {
  name: string;
  /** The level that the code set on this very logger. Null if it takes its parent's. */
  ownLabel: string | null;
  /** False for a child with no name of its own. Its level is not reported as the level of `name`. */
  named: boolean;
  /** Set on a shared prototype: not a logger of the program, but what all its parent's children of one name inherit from. */
  sharedPrototype?: true;
}

export type Logger = PinoLogger & { [STATE]: State };

export const parentOf = (logger: Logger): Logger => Object.getPrototypeOf(logger) as Logger;
export const hasOwnState = (logger: Logger): boolean => Object.hasOwn(logger, STATE);

/** Whether the logger was made as a child with a name of its own. */
export function isNamedChild(logger: Logger): boolean {
  const parent = parentOf(logger);
  return hasOwnState(parent) && parent[STATE].sharedPrototype === true && parent[STATE].named;
}

/** The nearest logger, from this one upwards, on which the code set a level. */
export function levelOwner(from: Logger): Logger {
  let logger = from;
  while (hasOwnState(logger) ? logger[STATE].ownLabel === null : !hasOwnMethods(logger))
    logger = parentOf(logger);
  return logger;
}

/** The level that the code gave a logger. `logger.level` cannot tell, since it may show the level that Dimmer set. */
export function codeLabelOf(logger: PinoLogger): string {
  if (!(STATE in logger)) return logger.level;
  const owner = levelOwner(logger as Logger);
  return (hasOwnState(owner) && owner[STATE].ownLabel) || owner.level;
}
