import type { PinoLevels } from "./levels";
import { symbolOf, type PinoLogger } from "./natives";

/** What `pino.multistream` returns. pino sets the `last…` fields just before each write. */
interface Multistream {
  minLevel: number;
  lastLevel: number;
  lastLogger: PinoLogger;
  streams: unknown[];
  write(line: string): void;
}

export const TRANSPORT_WARNING =
  "A pino logger was raised below INFO, but a transport with `targets` drops such lines unless they have a level. " +
  'Give each target that should follow Dimmer `level: "trace"`, then pass `transportsChecked: true` to the adapter.';

/** The first version of pino that marks a transport with targets. */
const MARKS_TARGETS = "10.4.0";

export function destinationOf(logger: PinoLogger): object {
  const symbol = symbolOf(logger, "pino.stream");
  return (symbol && (Reflect.get(logger, symbol) as object)) ?? {};
}

/** Targets live in a worker thread, where their levels can be neither read nor changed. */
export function filtersInWorker(root: PinoLogger): boolean {
  const destination = destinationOf(root);
  if (Symbol.for("pino.transport.usesMultistream") in destination) return true;
  // Earlier versions do not show whether a transport has several targets, so assume that it has.
  const unmarked = root.version.localeCompare(MARKS_TARGETS, "en", { numeric: true }) < 0;
  return unmarked && destination.constructor?.name === "ThreadStream";
}

/** If Dimmer enabled a line that every stream's own level would drop, sends it to the most verbose streams. */
export function letThroughMultistream(
  root: PinoLogger,
  levels: PinoLevels,
  hasDimmersLevel: (writer: PinoLogger) => boolean,
): void {
  const destination = destinationOf(root) as Partial<Multistream>;
  if (!Array.isArray(destination.streams) || typeof destination.minLevel !== "number") return;
  const errorValue = root.levels.values[levels.scale(root).threshold("ERROR")?.label ?? ""] ?? Infinity;
  const { write } = destination as Multistream;
  destination.write = function (this: Multistream, line) {
    if (this.lastLevel < this.minLevel && this.minLevel < errorValue && hasDimmersLevel(this.lastLogger)) {
      this.lastLevel = this.minLevel;
    }
    write.call(this, line);
  };
}
