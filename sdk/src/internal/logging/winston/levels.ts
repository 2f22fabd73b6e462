import type { Level } from "@/lib/engine/level";
import { LevelScale, type LevelNameOptions, type LibraryLevel } from "../level-scale";

export interface WinstonTransport {
  level?: string;
}

/** The part of a winston logger that the adapter uses. Any `winston.Logger` fits. */
export interface WinstonLogger {
  level: string;
  /** A higher value is more verbose. */
  levels: Readonly<Record<string, number>>;
  silent: boolean;
  transports: readonly WinstonTransport[];
  isLevelEnabled(level: string): boolean;
}

export const NOTHING = -Infinity;

const SILENT: LibraryLevel = { label: "nothing", severity: Infinity };

/** Translates between Dimmer's levels and winston's values. */
export class WinstonLevels {
  readonly #scales = new WeakMap<object, LevelScale>();

  constructor(
    private readonly logger: WinstonLogger,
    private readonly options: LevelNameOptions,
  ) {}

  /** `configure()` can give a logger other levels. */
  get scale(): LevelScale {
    const { levels } = this.logger;
    let scale = this.#scales.get(levels);
    if (!scale) {
      const steps = Object.entries(levels).map(([label, value]) => ({ label, severity: -value }));
      this.#scales.set(levels, (scale = new LevelScale(steps, SILENT, this.options.levels)));
    }
    return scale;
  }

  /** The most verbose value that a logger at `level` writes, or undefined when that cannot be known. */
  valueAt(level: Level): number | undefined {
    const threshold = this.scale.threshold(level);
    return threshold && -threshold.severity;
  }

  read(value: number): Level {
    return this.scale.read(-value);
  }

  report(value: number): Level | null {
    return this.scale.report(-value);
  }
}

export function labelOf({ levels }: WinstonLogger, value: number): string | undefined {
  return Object.keys(levels).find((label) => levels[label] === value);
}
