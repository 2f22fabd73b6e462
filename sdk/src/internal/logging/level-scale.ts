import { LEVELS, type Level } from "@/lib/engine/level";

type LineLevel = Exclude<Level, "SILENT">;

export interface LevelNameOptions {
  /** The library's name for each of Dimmer's levels, where custom levels have names that Dimmer does not know. */
  levels?: Partial<Record<LineLevel, string>>;
}

/** One of a library's levels. A logger that is set to it writes the lines of this severity and above. */
export interface LibraryLevel {
  label: string;
  severity: number;
}

const LINE_LEVELS = LEVELS.filter((level) => level !== "SILENT");

/** What libraries and their users call each of our levels, best first. */
const NAMES: Record<LineLevel, readonly string[]> = {
  TRACE: ["trace", "silly", "finest", "finer", "verbose"],
  DEBUG: ["debug", "dbg", "fine", "verbose"],
  INFO: ["info", "information", "informational", "log"],
  WARN: ["warn", "warning"],
  ERROR: ["error", "err", "severe"],
  FATAL: ["fatal", "crit", "critical", "alert", "emerg", "emergency", "panic"],
};

type Choice = (LibraryLevel | undefined)[];

const sizeOf = (choice: Choice): number => choice.filter(Boolean).length;

/**
 * Picks one of the library's levels for as many of ours as possible, each more severe than the last. Earlier
 * candidates win a tie.
 */
function chooseInOrder([candidates, ...rest]: LibraryLevel[][], above = -Infinity): Choice {
  if (!candidates) return [];
  return [...candidates.filter(({ severity }) => severity > above), undefined]
    .map((step) => [step, ...chooseInOrder(rest, step?.severity ?? above)])
    .reduce((best, choice) => (sizeOf(choice) > sizeOf(best) ? choice : best));
}

function candidatesByName(
  steps: readonly LibraryLevel[],
  given: LevelNameOptions["levels"] = {},
): LibraryLevel[][] {
  const named = (name: string): LibraryLevel[] => steps.filter(({ label }) => label.toLowerCase() === name);
  // `verbose` is TRACE if it is more verbose than `debug`, and is used for DEBUG if there is no `debug`.
  const [verbose, debug] = [named("verbose")[0], named("debug")[0]];
  const verboseIs = !debug ? "DEBUG" : verbose && verbose.severity < debug.severity ? "TRACE" : null;
  const taken = Object.values(given).map((label) => String(label).toLowerCase());
  return LINE_LEVELS.map((level) => {
    if (given[level] !== undefined) return named(String(given[level]).toLowerCase());
    const names = NAMES[level].filter((name) => name !== "verbose" || level === verboseIs);
    return names.filter((name) => !taken.includes(name)).flatMap(named);
  });
}

/** Maps Dimmer's levels to a library's. Levels are matched by name and checked against their order. It never guesses. */
export class LevelScale {
  /** From the most verbose. */
  readonly #steps: LibraryLevel[];
  readonly #named: Choice;
  readonly #thresholds = new Map<Level, LibraryLevel | undefined>();

  constructor(steps: readonly LibraryLevel[], silent: LibraryLevel, given?: LevelNameOptions["levels"]) {
    this.#steps = steps.toSorted((a, b) => a.severity - b.severity);
    const candidates = candidatesByName(this.#steps, given);
    const chosen = chooseInOrder(candidates);
    // If most names are out of order, the others are in order only by chance.
    const trusted = 2 * sizeOf(chosen) > candidates.filter(({ length }) => length > 0).length;
    this.#named = trusted ? chosen : [];

    LINE_LEVELS.forEach((level, index) => {
      const misplaced =
        level !== "TRACE" && (candidates[index]?.length !== 0 || given?.[level] !== undefined);
      const threshold = this.#named[index] ?? (misplaced ? undefined : this.#standIn(index, silent));
      this.#thresholds.set(level, threshold);
    });
    this.#thresholds.set("SILENT", silent);
  }

  /** What to set a logger to, or undefined when that cannot be known. */
  threshold(level: Level): LibraryLevel | undefined {
    return this.#thresholds.get(level);
  }

  levelCalled(label: string): Level | undefined {
    return LINE_LEVELS.find((_level, index) => this.#named[index]?.label === label);
  }

  /**
   * The most verbose of our levels whose lines a logger at `severity` writes in full. Boosting from it can only add
   * lines.
   */
  read(severity: number): Level {
    const exact = LINE_LEVELS.find((_level, index) => this.#named[index]?.severity === severity);
    if (exact) return exact;
    if (severity === Infinity) return "SILENT";
    return LEVELS.find((level) => (this.threshold(level)?.severity ?? -Infinity) >= severity) ?? "SILENT";
  }

  /** As `read`, but null when the logger may be at a level that has no threshold. */
  report(severity: number): Level | null {
    const level = this.read(severity);
    const louder = LEVELS[LEVELS.indexOf(level) - 1];
    return !louder || this.threshold(louder) || this.threshold(level)?.severity === severity ? level : null;
  }

  /** Why a logger keeps the code's level, when `level` has no threshold. */
  refusal(library: string, level: Level): string {
    const labels = this.#steps.map(({ label }) => label).join(", ");
    return (
      `Dimmer cannot tell which ${library} level means ${level}, so loggers set to it keep the code's level. ` +
      `From the most verbose, the levels are ${labels}. Give the adapter the option levels: { ${level}: "NAME" }.`
    );
  }

  /** The threshold of a level that the library has no name for. */
  #standIn(index: number, silent: LibraryLevel): LibraryLevel | undefined {
    const level = LINE_LEVELS[index];
    const louder = this.#named.slice(0, index).findLast(Boolean);
    const quieter = this.#named.slice(index + 1).find(Boolean);
    const between = this.#steps.filter(
      ({ severity }) =>
        severity > (louder?.severity ?? -Infinity) && severity < (quieter?.severity ?? Infinity),
    );
    if (level === "TRACE") return this.#steps[0];
    if (level === "DEBUG" && !louder && this.#named[index + 1]) return this.#steps[0];
    if (level === "FATAL" && this.#named[index - 1]) return between[0] ?? louder;
    return between.length === 0 ? (quieter ?? silent) : undefined;
  }
}
