import type { Level } from "@/lib/engine/level";
import type { LevelResult } from "@/lib/engine/types";
import { overrides } from "../internal/logging/decision";
import { LevelScale, type LevelNameOptions, type LibraryLevel } from "../internal/logging/level-scale";
import { methodsAt, SILENT_LABEL, type Natives, type PinoLogger } from "./natives";

const STANDARD_VALUES = { TRACE: 10, DEBUG: 20, INFO: 30, WARN: 40, ERROR: 50, FATAL: 60 };
const SILENT: LibraryLevel = { label: SILENT_LABEL, severity: Infinity };

interface LevelSet {
  scale: LevelScale;
  severities: Map<string, number>;
}

/** Custom levels that keep pino's own numbers, such as `normal: 30`, are known by those, unless a name says otherwise. */
function namesByNumber({ levels: { values } }: PinoLogger, byName: LevelScale): LevelNameOptions["levels"] {
  const labels = Object.keys(values);
  const standard = Object.entries(STANDARD_VALUES) as [Level, number][];
  const numbered = standard.flatMap(([level, value]) =>
    labels.filter((label) => values[label] === value).map((label) => [level, label] as const),
  );
  const agrees = numbered.every(([level, label]) => (byName.levelCalled(label) ?? level) === level);
  return numbered.length === labels.length && agrees ? Object.fromEntries(numbered) : undefined;
}

/** Translates between Dimmer's levels and those of the loggers of one copy of pino. */
export class PinoLevels {
  /** By a logger's `levels`, which its children share unless they add levels. */
  readonly #sets = new WeakMap<object, LevelSet>();

  constructor(
    readonly natives: Natives,
    private readonly options: LevelNameOptions,
    private readonly warn: (message: string) => void,
  ) {}

  scale(logger: PinoLogger): LevelScale {
    return this.#setOf(logger).scale;
  }

  /** A logger at one label writes the lines whose label has at least that severity. */
  severity(logger: PinoLogger, label: string): number {
    return this.#setOf(logger).severities.get(label) ?? (label === SILENT_LABEL ? Infinity : -Infinity);
  }

  read(logger: PinoLogger, label: string): Level {
    return this.scale(logger).read(this.severity(logger, label));
  }

  report(logger: PinoLogger, label: string): Level | null {
    return this.scale(logger).report(this.severity(logger, label));
  }

  /** The code's level is kept by its own label, since it may be one that we have no name for. */
  labelFor(logger: PinoLogger, codeLabel: string, result: LevelResult | undefined): string {
    if (!result || !overrides(result)) return codeLabel;
    const scale = this.scale(logger);
    const threshold = scale.threshold(result.level);
    if (!threshold) this.warn(scale.refusal("pino", result.level));
    return threshold?.label ?? codeLabel;
  }

  #setOf(logger: PinoLogger): LevelSet {
    let set = this.#sets.get(logger.levels);
    if (!set) this.#sets.set(logger.levels, (set = this.#measure(logger)));
    return set;
  }

  /** Asks pino what each level lets through, since `levelComparison` can give the numbers any order. */
  #measure(logger: PinoLogger): LevelSet {
    const labels = Object.keys(logger.levels.values);
    const steps = labels.map((label) => {
      const probe = Object.assign(
        Object.create(logger) as PinoLogger,
        methodsAt(this.natives, logger, label),
      );
      return { label, severity: labels.filter((line) => !probe.isLevelEnabled(line)).length };
    });
    const given = this.options.levels ?? namesByNumber(logger, new LevelScale(steps, SILENT));
    return {
      scale: new LevelScale(steps, SILENT, given),
      severities: new Map(steps.map(({ label, severity }) => [label, severity])),
    };
  }
}
