import type { Flag, FlagEnvironment, Rule, Variant } from "../schema/flag";
import type { Holdout } from "../schema/holdout";
import type { Boost, LevelRule } from "../schema/logging";
import type { Segment } from "../schema/segment";
import type { Level } from "../levels/level";

export type SnapshotRule = Omit<Rule, "description">;

/** A flag as one environment sees it. Archived flags are left out. */
export interface SnapshotFlag
  extends
    Pick<Flag, "key" | "type" | "clientVisible" | "floatValues" | "defaultVariantKey">,
    Pick<FlagEnvironment, "enabled" | "killSwitch" | "dependsOn" | "holdoutId"> {
  variants: Pick<Variant, "key" | "value">[];
  /** The environment's own default. `defaultVariantKey` is the safe value. */
  environmentDefaultVariantKey: string | null;
  rules: SnapshotRule[];
}

export type SnapshotSegment = Pick<Segment, "key" | "conditions" | "logic">;
export type SnapshotHoldout = Pick<Holdout, "key" | "percentage" | "stickyBy">;

export interface SnapshotLevels {
  key: string;
  /** The base level. */
  level: Level | null;
  environmentLevel: Level | null;
  rules: LevelRule[];
}

/** Only loggers on which something is set that counts in this environment: any other is unmanaged here. */
export interface SnapshotLogger extends SnapshotLevels {
  group: string | null;
}

export interface SnapshotGroup extends SnapshotLevels {
  parent: string | null;
}

export type SnapshotBoost = Omit<Boost, "environment" | "reason" | "startedBy">;

export interface SnapshotMembers {
  flags: SnapshotFlag;
  segments: SnapshotSegment;
  holdouts: SnapshotHoldout;
  loggers: SnapshotLogger;
  groups: SnapshotGroup;
  boosts: SnapshotBoost;
}

export type Collection = keyof SnapshotMembers;
export const COLLECTIONS: readonly Collection[] = [
  "flags",
  "segments",
  "holdouts",
  "loggers",
  "groups",
  "boosts",
];

/** What one environment's services need to evaluate everything locally. */
export type SnapshotContent = { environment: string } & { [C in Collection]: SnapshotMembers[C][] };

/** Where a snapshot stands. Revisions compare only within an epoch; a restore starts a new one. */
export interface Position {
  /** A hash of the content alone. */
  version: string;
  epoch: string;
  revision: number;
}

/** The body of the bootstrap route. */
export type Snapshot = SnapshotContent & Position;

/** Rules may hold long lists, so a change that leaves them alone, such as the kill switch, does not repeat them. */
export type ChangedFlag = Omit<SnapshotFlag, "rules"> & { rules: SnapshotRule[] | "unchanged" };

export type ChangedMembers = Omit<SnapshotMembers, "flags"> & { flags: ChangedFlag };

/** The members that changed, by collection. */
export interface SnapshotChanges {
  put: { [C in Collection]?: ChangedMembers[C][] };
  remove: { [C in Collection]?: string[] };
}

/** Applies to the snapshot whose version is `baseVersion`. Any other holder has missed something. */
export type SnapshotPatch = Position & SnapshotChanges & { baseVersion: string };
