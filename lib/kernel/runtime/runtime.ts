import type { Worker } from "node:worker_threads";
import type { Logger } from "pino";
import type { Database } from "../db/database";
import type { TableLists } from "../db/table-lists";
import type { Kinds } from "../model/configuration";
import type { ConfigStore, HeadStore } from "../stores/configuration";
import type { Events } from "../stores/events";
import type { SnapshotStore } from "../stores/snapshots";
import type { Logs } from "./logs";
import type { Settings } from "./settings";

export interface HookHandler {
  hook: string;
  handler: unknown;
}

/** What the dashboard may read, by name. The part before the dot is the topic that refreshes it: see `announce`. */
export type NamedQueries = Readonly<
  Record<`${string}.${string}`, (caller: never, input: never) => Promise<unknown>>
>;

/** One configuration, and what is served from it. An installation has one. A caller or a request carries its own. */
export interface Scope {
  readonly key: string;
  readonly runtime: Runtime;
  readonly config: ConfigStore;
  readonly snapshots: SnapshotStore;
  /** See `defineService`. */
  readonly services: Map<string, unknown>;
}

/** Everything of which a node has exactly one. */
export interface Runtime {
  /** Tells this process from the installation's other nodes. */
  readonly nodeId: string;
  readonly settings: Settings;
  readonly database: Database;
  readonly head: HeadStore;
  /** For work that has no caller and concerns every scope. */
  readonly scopes: readonly Scope[];
  /** For whatever names no scope. */
  readonly defaultScope: Scope;
  readonly events: Events;
  readonly logs: Logs;
  /** These are gathered from the features' manifests. */
  readonly tables: TableLists;
  readonly kinds: Kinds;
  readonly hooks: readonly HookHandler[];
  readonly queries: NamedQueries;
  /** The structured logger `dimmer.NAME`. */
  logger(name: string): Logger;
  /** Only the server's own copy of the code knows where a thread's file is: Next's copy must not import it. */
  startThread(entry: string): Worker;
  /** See `defineService`. */
  readonly services: Map<string, unknown>;
  /** Registers work for the node's shutdown. It runs last in, first out, while the database is still open. */
  onStop(stop: () => unknown): void;
}

/**
 * State that a feature keeps in memory, made on first use. It hangs on the runtime, or on each scope if `create`
 * takes one, and never on a module, because Next bundles a second copy of every module.
 */
export function defineService<Service, Owner extends Runtime | Scope = Runtime>(
  name: string,
  create: (owner: Owner) => Service,
): (owner: Owner) => Service {
  return (owner) => {
    let service = owner.services.get(name) as Service | undefined;
    if (service === undefined) owner.services.set(name, (service = create(owner)));
    return service;
  };
}

const SHARED = Symbol.for("dimmer.runtime");
const shared = globalThis as { [SHARED]?: Runtime };

export function shareRuntime(runtime: Runtime): void {
  shared[SHARED] = runtime;
}

/** How Next's copy of the code finds the runtime that the Node server made. */
export function sharedRuntime(): Runtime {
  const runtime = shared[SHARED];
  if (!runtime)
    throw new Error("The dashboard runs inside `dimmer serve`: use `npm start` or `npm run dev`.");
  return runtime;
}
