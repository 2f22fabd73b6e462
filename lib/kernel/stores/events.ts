import type { SnapshotPatch } from "@/lib/engine/snapshot/snapshot";
import type { Edit } from "../model/configuration";
import type { ConfigState } from "./head";
import type { ServedSnapshot } from "./served";

export interface EventMap {
  /** This node has caught up with one or more writes, its own or another node's. */
  change: {
    state: ConfigState;
    previous: ConfigState;
    /** The net change of each configuration document. */
    edits: readonly Edit[];
    /** The audit rows of those writes, of every kind. */
    events: readonly { kind: string; key: string; action: string }[];
    /** The database was restored, or this node was too far behind: anything may have changed, and `events` does not say what. */
    reset: boolean;
  };
  /** For the snapshot store, which takes a large change in slices. `change` follows once it has finished. */
  applying: EventMap["change"];
  /** An environment's content changed. Without a patch, holders need the whole snapshot, which is null once the environment is gone. */
  snapshot: {
    environment: string;
    snapshot: ServedSnapshot | null;
    previous: ServedSnapshot | null;
    patch: SnapshotPatch | null;
    patchJson: Buffer | null;
  };
  /** Data outside the write path changed on some node: see `announce`. */
  topic: string;
  /** This node has stopped hearing of changes, or hears of them again: see `databaseHealth`. */
  live: boolean;
  /** The node is shutting down: long-lived responses must end. */
  draining: undefined;
}

export interface Events {
  /** Returns the function that stops listening. */
  on<Name extends keyof EventMap>(name: Name, listener: (event: EventMap[Name]) => unknown): () => void;
  /** Calls every listener at once, and settles when they all have. A listener's failure is reported, never thrown. */
  emit<Name extends keyof EventMap>(name: Name, event: EventMap[Name]): Promise<void>;
}

export function createEvents(onError: (error: unknown) => void): Events {
  const listeners = new Map<keyof EventMap, Set<(event: never) => unknown>>();
  return {
    on(name, listener) {
      const named = listeners.get(name) ?? new Set();
      listeners.set(name, named.add(listener));
      return () => void named.delete(listener);
    },
    async emit(name, event) {
      const calls = [...(listeners.get(name) ?? [])].map(async (listener) => listener(event as never));
      await Promise.all(calls.map((call) => call.catch(onError)));
    },
  };
}
