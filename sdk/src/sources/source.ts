import type { Diagnostics } from "../client/diagnostics";
import type { DimmerClientError } from "../client/errors";
import type { Settings } from "../client/settings";
import type { Status } from "../client/status";
import type { SnapshotStore } from "../store/store";

/** What the parts of one client share. */
export interface ClientParts {
  settings: Settings;
  store: SnapshotStore;
  status: Status;
  diagnostics: Diagnostics;
}

/** Keeps the store current, and tells the status how that goes. */
export interface Source {
  start(): void;
  refresh(): Promise<void>;
  stop(): Promise<void>;
  /** Whether only a person can put this right, so that `initialize()` should not wait. */
  isHopeless(error: DimmerClientError): boolean;
  /** Drops whatever would keep a finished script alive. */
  letProcessExit?(): void;
}

/** For a client that is handed its snapshots. */
export const NO_SOURCE: Source = {
  start() {},
  async refresh() {},
  async stop() {},
  isHopeless: () => false,
};
