import { overrides } from "../logging/decision";
import { PINO_VALUES, type PinoLogger } from "./levels";
import type { PinoTree } from "./tree";

/** What `pino.multistream` returns. pino sets the `last…` fields just before each write. */
interface Multistream {
  minLevel: number;
  lastLevel: number;
  lastLogger: PinoLogger;
  streams: unknown[];
  write(line: string): void;
}

export const TRANSPORT_WARNING =
  "A pino logger was raised below INFO, but pino's transport targets drop such lines unless they have a level. " +
  'Give each target that should follow Dimmer `level: "trace"`, then pass `transportsChecked: true` to pinoAdapter.';

/** pino's symbols are private to each copy of it, so the stream's is found by its description. */
function destinationOf(logger: PinoLogger): object | undefined {
  for (let owner = logger as object | null; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const symbol = Object.getOwnPropertySymbols(owner).find(
      ({ description }) => description === "pino.stream",
    );
    if (symbol) return Reflect.get(owner, symbol) as object;
  }
  return undefined;
}

/** Targets live in a worker thread, where their levels can be neither read nor changed. */
export function filtersInWorker(root: PinoLogger): boolean {
  const destination = destinationOf(root) ?? {};
  if (Symbol.for("pino.transport.usesMultistream") in destination) return true;
  // Before version 10 nothing tells several targets from one.
  return parseInt(root.version, 10) < 10 && destination.constructor?.name === "ThreadStream";
}

/** Sends a line that Dimmer enabled, and that every stream would drop, to the most verbose streams. */
export function liftMultistream(root: PinoLogger, tree: PinoTree): void {
  const destination = destinationOf(root) as Partial<Multistream> | undefined;
  if (!Array.isArray(destination?.streams) || typeof destination.minLevel !== "number") return;
  const { write } = destination as Multistream;
  destination.write = function (this: Multistream, line) {
    if (this.lastLevel < this.minLevel && this.minLevel < PINO_VALUES.ERROR) {
      const decision = tree.decisionFor(this.lastLogger);
      if (decision && overrides(decision.current?.() ?? decision)) this.lastLevel = this.minLevel;
    }
    write.call(this, line);
  };
}
