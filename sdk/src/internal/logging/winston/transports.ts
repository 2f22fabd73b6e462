import { NOTHING, type WinstonLevels, type WinstonLogger, type WinstonTransport } from "./levels";

export const LEVEL = Symbol.for("level");
export type Info = { level: string; exception?: boolean; [LEVEL]?: string };

interface Transport extends WinstonTransport {
  parent?: object | null;
  _write(info: Info, ...rest: unknown[]): unknown;
  _accept?(write: { chunk: Info }): boolean;
}

/** The formatted lines that Dimmer enabled, with the transports that write them whatever their own level. */
export const forcedLines = new WeakMap<Info, readonly WinstonTransport[]>();

/** The level that the code gave each adapted logger, whose `level` may show Dimmer's. */
export const codeLabels = new WeakMap<object, string>();

const wrapped = new WeakSet<WinstonTransport>();

/** The most verbose value that the code lets `transport` write. Without a level it takes its first logger's. */
export function codeValueOf(logger: WinstonLogger, transport: WinstonTransport): number {
  const owner = ((transport as Transport).parent ?? logger) as WinstonLogger;
  return logger.levels[transport.level ?? codeLabels.get(owner) ?? owner.level] ?? NOTHING;
}

/**
 * The transports that write the ordinary log: those with no level, and those that write `info`. If there are none, the
 * most verbose ones, unless they write only errors while the logger's own level is more verbose.
 */
export function mainTransports(logger: WinstonLogger, levels: WinstonLevels): WinstonTransport[] {
  const value = (transport: WinstonTransport): number => codeValueOf(logger, transport);
  const info = levels.valueAt("INFO") ?? Infinity;
  const main = logger.transports.filter((each) => !each.level || value(each) >= info);
  if (main.length > 0) return main;
  const mostVerbose = Math.max(...logger.transports.map(value));
  const errorsOnly = mostVerbose <= (levels.valueAt("ERROR") ?? NOTHING);
  if (errorsOnly && (logger.levels[codeLabels.get(logger) ?? ""] ?? NOTHING) > mostVerbose) return [];
  return logger.transports.filter((each) => value(each) === mostVerbose);
}

/**
 * Lets `forcedLines` past a transport's level. The level changes only for the length of one call, since loggers at
 * different levels share a transport, and a transport may buffer lines from before a change.
 */
export function wrapTransport(target: WinstonTransport): void {
  if (wrapped.has(target)) return;
  wrapped.add(target);
  const transport = target as Transport;

  function withLevelFor<T>(info: Info, call: () => T): T {
    const own = transport.level;
    const forced = forcedLines.get(info)?.includes(transport);
    const level = forced ? info[LEVEL] : (own ?? codeLabels.get(transport.parent ?? transport));
    if (level === own) return call();
    transport.level = level;
    try {
      return call();
    } finally {
      transport.level = own;
    }
  }

  const { _write: write, _accept: accept } = transport;
  transport._write = (info, ...rest) => withLevelFor(info, () => write.call(transport, info, ...rest));
  if (accept) transport._accept = (entry) => withLevelFor(entry.chunk, () => accept.call(transport, entry));
}
