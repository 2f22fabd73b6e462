import type { DimmerClientError } from "../common/errors";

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
