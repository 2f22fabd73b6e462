import { LevelScale, type LevelNameOptions } from "../level-scale";
import type { Log4jsLevel } from "./categories";

type NamedLevel = Log4jsLevel & { levelStr: string };

/** These are not severities: they are settings for a logger, or mark a line that is always written. */
const SPECIAL = ["ALL", "MARK", "OFF"];

export function severityOf({ level }: Log4jsLevel): number {
  return level === Number.MAX_VALUE ? Infinity : level;
}

/** Gives the scale of `log4js.levels` as they are now: each `configure()` can add levels, or renumber them. */
export function scaleReader(levels: object, options: LevelNameOptions): () => LevelScale {
  const all = (levels as { levels: NamedLevel[] }).levels;
  let seen: NamedLevel[] = [];
  let scale: LevelScale | undefined;
  return () => {
    if (scale && all.every((level, index) => level === seen[index])) return scale;
    seen = [...all];
    const steps = all
      .filter(({ levelStr }) => !SPECIAL.includes(levelStr))
      .map((level) => ({ label: level.levelStr, severity: severityOf(level) }));
    return (scale = new LevelScale(steps, { label: "OFF", severity: Infinity }, options.levels));
  };
}
