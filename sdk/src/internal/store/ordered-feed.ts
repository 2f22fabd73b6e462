import type { Position, Snapshot, SnapshotPatch } from "@/lib/engine/snapshot/snapshot";
import { DimmerClientError } from "../common/errors";
import type { SnapshotStore, UpdateSource } from "./store";

const REMEMBERED_EPOCHS = 100;

/**
 * Passes what servers send to the store, but only if it is newer than what the store has. Each method throws
 * otherwise.
 */
export class OrderedFeed {
  /** The revision at which each former epoch was left. */
  private readonly leftAt = new Map<string, number>();

  private heardFromServer = false;

  constructor(private readonly store: SnapshotStore) {}

  snapshot(snapshot: Snapshot, source: UpdateSource): void {
    const { store } = this;
    if (snapshot.version === store.position?.version) return this.confirm(snapshot);
    // Only a cache file can be of another environment, and then its position says nothing.
    if (snapshot.environment === store.environment && this.isBehind(snapshot)) throw this.lagging(snapshot);
    this.advance(snapshot, () => store.replace(snapshot, source));
  }

  /**
   * Accepts a snapshot from a node that has lost its database, but only if it is ahead of ours. A new epoch alone
   * does not show that.
   */
  fallback(snapshot: Snapshot): void {
    const { store } = this;
    const held = snapshot.environment === store.environment ? store.position : null;
    // Every start of a node renews the epoch, so a cache file's is seldom the server's.
    const comparable = snapshot.epoch === held?.epoch || !this.heardFromServer;
    if (held && !(comparable && snapshot.revision > held.revision)) return;
    this.advance(snapshot, () => store.replace(snapshot, "poll"));
  }

  patch(patch: SnapshotPatch): void {
    const held = this.store.position;
    // A poll has overtaken the stream.
    if (patch.epoch === held?.epoch && patch.revision <= held.revision) return;
    if (this.isBehind(patch)) throw this.lagging(patch);
    if (patch.baseVersion !== held?.version) throw missedChange();
    this.advance(patch, () => this.store.patch(patch, patch, "stream"));
  }

  /** The server says that it stands at `position`. */
  confirm(position: Position): void {
    const behind = this.isBehind(position);
    if (position.version !== this.store.position?.version)
      throw behind ? this.lagging(position) : missedChange();
    if (!behind) this.advance(position, () => this.store.moveTo(position));
  }

  heartbeat(beat: Position & { time?: unknown }): void {
    this.store.clock.heard(beat.time);
    this.confirm(beat);
  }

  /**
   * An epoch that we have never seen may come from a restore, and is accepted. An earlier epoch comes from a node
   * that has not heard of the new one, and is refused. But if its revision has grown since, it is a live server, such
   * as a primary that is back.
   */
  private isBehind({ epoch, revision }: Position): boolean {
    const held = this.store.position;
    if (epoch === held?.epoch) return revision < held.revision;
    return revision <= (this.leftAt.get(epoch) ?? -Infinity);
  }

  private advance(next: Position, apply: () => void): void {
    const former = this.store.position;
    apply();
    this.heardFromServer = true;
    if (!former || former.epoch === next.epoch) return;
    this.leftAt.set(former.epoch, former.revision);
    const [oldest] = this.leftAt.keys();
    if (oldest !== undefined && this.leftAt.size > REMEMBERED_EPOCHS) this.leftAt.delete(oldest);
  }

  private lagging({ epoch, revision }: Position): DimmerClientError {
    const held = this.store.position;
    const offered =
      epoch === held?.epoch
        ? `revision ${revision}, behind ${held.revision}`
        : "a snapshot from before a restore";
    return new DimmerClientError("stale_snapshot", `The server offers ${offered}, so the newer one stays.`);
  }
}

function missedChange(): DimmerClientError {
  return new DimmerClientError("unavailable", "The stream skipped a change.");
}
