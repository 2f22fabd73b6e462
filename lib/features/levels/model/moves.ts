import { sameJson } from "@/lib/base/json";
import type { Level } from "@/lib/engine/level";
import type { ChainLink } from "@/lib/engine/levels/chain";
import type { LevelResult, LevelSource } from "@/lib/engine/types";
import { applyEdits, type Configuration, type Edit } from "@/lib/kernel/model/configuration";
import { generalLevels } from "./general-levels";

export interface LoggerMove {
  logger: string;
  before: LevelResult;
  after: LevelResult;
}

export interface Moves {
  moved: LoggerMove[];
  /** Under what is edited, but a nearer setting or a boost wins. */
  held: LoggerMove[];
  /** Under what is edited, and at the same level either way. */
  unchanged: LoggerMove[];
}

/** What `edits` would do to each logger that inherits from something they change. */
export function previewMoves(
  configuration: Configuration,
  edits: readonly Edit[],
  environment: string,
  loggers: Iterable<{ key: string; codeLevel: Level | null }>,
  service?: string,
): Moves {
  const was = generalLevels(configuration, environment);
  const will = generalLevels(applyEdits(configuration, edits), environment);
  const edited = new Set(edits.map(({ kind, key }) => `${kind} ${key}`));
  const isEdited = ({ kind, key }: ChainLink): boolean => edited.has(`${kind} ${key}`);

  function winsOverTheEdit(source: LevelSource, chain: ChainLink[]): boolean {
    if (source.kind === "boost") return true;
    const winner = chain.findIndex(({ kind, key }) => kind === source.kind && key === source.key);
    return winner >= 0 && winner <= chain.findIndex(isEdited);
  }

  const moves: Moves = { moved: [], held: [], unchanged: [] };
  for (const { key, codeLevel } of loggers) {
    const chain = will.chain(key);
    if (!chain.some(isEdited) && !was.chain(key).some(isEdited)) continue;
    const [before, after] = [
      was.resolve(key, { codeLevel, service }),
      will.resolve(key, { codeLevel, service }),
    ];
    const held = sameJson(before.source, after.source) && winsOverTheEdit(after.source, chain);
    moves[before.level !== after.level ? "moved" : held ? "held" : "unchanged"].push({
      logger: key,
      before,
      after,
    });
  }
  return moves;
}
