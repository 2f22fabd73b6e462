import type { Diagnostics } from "../common/diagnostics";
import { Listeners } from "../common/listeners";
import type { Status } from "../common/status";
import type { SnapshotStore } from "../store/store";
import type { FlagChange } from "./types";

type Listener = (change: FlagChange) => unknown;

/** Turns each update of the snapshot into one event for each flag that it affects. */
export class FlagChanges {
  private readonly ofAny: Listeners<[FlagChange]>;
  private readonly byKey = new Map<string, Listeners<[FlagChange]>>();

  constructor(
    store: SnapshotStore,
    status: Status,
    private readonly diagnostics: Diagnostics,
  ) {
    this.ofAny = new Listeners(diagnostics);
    store.updates.add(({ flagKeys, source }) => {
      // The first snapshot is not a change if `initialize()` waited for it. It is one if it comes after the timeout.
      if (store.generation === 1 && status.state === "initializing") return;
      for (const key of flagKeys) {
        this.ofAny.emit({ key, source });
        this.byKey.get(key)?.emit({ key, source });
      }
    });
  }

  listenToAll(listener: Listener): () => void {
    return this.ofAny.add(listener);
  }

  listenTo(key: string, listener: Listener): () => void {
    const listeners = this.byKey.get(key) ?? new Listeners(this.diagnostics);
    this.byKey.set(key, listeners);
    const unsubscribe = listeners.add(listener);
    return () => {
      unsubscribe();
      if (this.byKey.get(key)?.size === 0) this.byKey.delete(key);
    };
  }
}
