import type { Json } from "@/lib/base/json";
import type { Condition } from "../conditions/condition";
import type { Level } from "../level";
import type { LevelRule, Rule, Variant } from "./rule-schema";
import type { FlagType } from "./variant-value";

export type SnapshotRule = Omit<Rule, "description">;

/** A flag as one environment sees it. Archived flags are left out. */
export interface SnapshotFlag {
  key: string;
  type: FlagType;
  clientVisible: boolean;
  floatValues?: true;
  defaultVariantKey: string;
  enabled: boolean;
  killSwitch: boolean;
  dependsOn: string | null;
  holdoutId: string | null;
  variants: Pick<Variant, "key" | "value">[];
  /** The environment's own default. `defaultVariantKey` is the safe value. */
  environmentDefaultVariantKey: string | null;
  rules: SnapshotRule[];
}

export type SnapshotSegment = { key: string; conditions: Condition[]; logic: Json };
export type SnapshotHoldout = { key: string; percentage: number; stickyBy: string | null };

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

export type SnapshotBoost = {
  key: string;
  logger: string | null;
  group: string | null;
  level: Level;
  expiresAt: string;
  service: string | null;
  instance?: string | null;
  conditions: Condition[];
  except: string[];
};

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

/** Applies only to the snapshot whose version is `baseVersion`. A client with another version has missed a change. */
export type SnapshotPatch = Position & SnapshotChanges & { baseVersion: string };
