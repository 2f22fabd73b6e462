import { compileSnapshot } from "@/lib/engine/compile/compile";
import type { Position, Snapshot, SnapshotChanges } from "@/lib/engine/snapshot/snapshot";
import type { Engine } from "@/lib/engine/types";
import type { Diagnostics } from "../common/diagnostics";
import { Listeners } from "../common/listeners";
import { diffContent } from "./diff";
import { ServerClock } from "./server-clock";
import { warningsAbout } from "./warnings";

/** Holds the snapshot being served. Each change is compiled in full before it takes the place of the last. */
export class SnapshotStore {
  engine: Engine | null = null;
  /** Counts engines, so that a cache can tell that it is out of date without keeping an old one alive. */
  generation = 0;
  environment: string | null = null;
  position: Position | null = null;
  /** For the SDK's own parts, which have caught up by the time that the user's listeners run. */
  readonly engineChanges: Listeners<[]>;
  readonly updates: Listeners<[SnapshotUpdate]>;
  /** The position has moved, with or without the content. */
  readonly moves: Listeners<[]>;
  readonly clock: ServerClock;

  constructor(private readonly diagnostics: Diagnostics) {
    this.engineChanges = new Listeners(diagnostics);
    this.updates = new Listeners(diagnostics);
    this.moves = new Listeners(diagnostics);
    this.clock = new ServerClock(diagnostics);
  }

  snapshot(): Snapshot | null {
    const { engine, position, environment } = this;
    return engine && position && environment !== null
      ? { ...engine.content(), ...position, environment }
      : null;
  }

  /** Compares content rather than versions, since a file edited by hand keeps its version. */
  replace(snapshot: Snapshot, source: UpdateSource): void {
    if (!this.engine) {
      const engine = compileSnapshot(snapshot, { now: this.clock.now });
      const damaged = this.warnAbout(snapshot, source) && source === "cache";
      // If a damaged cache kept the server's version, it would count as current and never be replaced.
      const position = damaged ? { ...snapshot, version: "damaged" } : snapshot;
      this.environment = snapshot.environment;
      return this.swap(engine, position, [...engine.flags.keys()], source);
    }
    const changes = diffContent(this.engine.content(), snapshot);
    this.environment = snapshot.environment;
    if (changes) this.patch(changes, snapshot, source);
    else this.moveTo(snapshot);
  }

  patch(changes: SnapshotChanges, position: Position, source: UpdateSource): void {
    if (!this.engine) throw new Error("There is no snapshot to patch.");
    const { engine, affectedFlags } = this.engine.patch(changes);
    this.warnAbout(changes.put, source);
    this.swap(engine, position, affectedFlags, source);
  }

  moveTo({ version, epoch, revision }: Position): void {
    const former = this.position;
    if (former?.version === version && former.epoch === epoch && former.revision === revision) return;
    this.position = { version, epoch, revision };
    this.moves.emit();
  }

  /** Whether there was anything to warn about. */
  private warnAbout(members: SnapshotChanges["put"], source: UpdateSource): boolean {
    const fromServer = source === "stream" || source === "poll";
    const warnings = this.diagnostics.guard("The snapshot cannot be checked.", () =>
      warningsAbout(members, !fromServer),
    );
    for (const warning of warnings ?? []) this.diagnostics.warnOnce(warning);
    return warnings?.length !== 0;
  }

  private swap(engine: Engine, position: Position, flagKeys: string[], source: UpdateSource): void {
    this.engine = engine;
    this.generation += 1;
    this.moveTo(position);
    this.engineChanges.emit();
    this.updates.emit({ flagKeys: Object.freeze(flagKeys), source, version: position.version });
  }
}

/** How a snapshot reached the client. `manual` is `setSnapshot`. */
export type UpdateSource = "stream" | "poll" | "cache" | "datadir" | "manual";

export interface SnapshotUpdate {
  /** The flags that may now evaluate differently. Empty when only log levels changed. */
  flagKeys: readonly string[];
  source: UpdateSource;
  version: string;
}
