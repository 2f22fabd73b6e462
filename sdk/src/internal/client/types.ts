import type { Context, Json } from "@/lib/base/json";
import type { Snapshot } from "@/lib/engine/snapshot/snapshot";
import type { Visitor } from "../browser/browser-flags";
import type { BrowserFlagDetails } from "../browser/details";
import type { ContextLike } from "../common/context-like";
import type { ConnectionState } from "../common/status";
import type { Logging } from "../logging/types";
import type { RemoteFlags } from "../reading/remote";
import type { Flags } from "../reading/types";
import type { SnapshotUpdate } from "../store/store";

export interface ClientStats {
  /** Local evaluations, which are never cached. */
  evaluations: number;
  /** Remote evaluations answered from the cache. */
  cacheHits: number;
  /** Remote evaluations that asked the server. */
  cacheMisses: number;
}

/** A view of a client whose calls all see one more context. It is cheap, and has nothing to close. */
export interface BoundClient {
  readonly flags: Flags;
  readonly remote: RemoteFlags;
  readonly logging: Pick<Logging, "levelFor" | "shouldLog">;
  withContext(context: ContextLike): BoundClient;
  /** What a call made here with `context` would be evaluated for, every layer merged. */
  resolveContext(context?: ContextLike): Context;
}

/** A real client has every member: it is a `Required<DimmerClient>`. A fake may leave out the optional ones. */
export interface DimmerClient extends BoundClient {
  readonly logging: Logging;
  readonly connectionState: ConnectionState;
  /** When the source last confirmed that the snapshot is current. */
  readonly lastSuccessfulRefresh: Date | null;
  /** How far this machine's clock is ahead of the server's, or null until a server has answered. */
  readonly clockSkewMs?: number | null;
  /** This client's id in the dashboard's list of instances, or null when it has no server. */
  readonly instanceId?: string | null;
  /** The environment being served, or null while there is no snapshot. */
  readonly environment: string | null;
  /** The version being served, or null while there is no snapshot. */
  readonly version: string | null;

  /**
   * Connects, and waits for the first snapshot for at most `initTimeoutMs`. It rejects when the key is
   * refused or the `datadir` cannot be read, and on a timeout if `onInitTimeout` is `"throw"`.
   *
   * In a serverless function or an edge worker, await it in every request: it also waits for a fresh snapshot
   * whenever the one held may be older than `maxStalenessMs`.
   */
  initialize(): Promise<void>;
  /** Fetches the snapshot now, and rejects if that fails. */
  refresh(): Promise<void>;
  /** Disconnects, restores log levels and sends the last telemetry. It never rejects, and flags stay readable. */
  close(): Promise<void>;

  /** Runs `fn`, and all the asynchronous work that it starts, with `context` in effect. */
  inContext<T>(context: ContextLike, fn: () => T): T;
  /** Queues contexts for the dashboard, whether or not a flag is read for them. */
  register(contexts: ContextLike | readonly ContextLike[]): void;
  /** Sends the queued contexts now, and rejects if that fails. */
  flushContexts(): Promise<void>;
  stats(): ClientStats;
  /** The client-visible flags as a browser will get them: the `initialFlags` of a page rendered on the server. */
  browserFlags(visitor?: Visitor): Record<string, Json>;
  /** The same with each variant's key and reason: the `initialDetails` of a page that calls `useFlagDetails`. */
  browserFlagDetails?(visitor?: Visitor): Record<string, BrowserFlagDetails>;

  /** Returns the way to unsubscribe. `error` says why the client is not connected. */
  onConnectionStateChange(listener: (state: ConnectionState, error?: Error) => unknown): () => void;
  /** Called once for each new snapshot, the first included. Returns the way to unsubscribe. */
  onUpdate(listener: (update: SnapshotUpdate) => unknown): () => void;
  /** A copy of the snapshot being served, in the shape of a bootstrap response. */
  getSnapshot(): Snapshot | null;
  /** Replaces the snapshot of a client that was created with `{ snapshot }`, and tells the listeners. */
  setSnapshot(snapshot: Snapshot): void;
}
