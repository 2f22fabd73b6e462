import { InUse } from "@/lib/core/snapshot/in-use";
import { projectEdits, projectSnapshot } from "@/lib/core/snapshot/project";
import type { SnapshotPatch } from "@/lib/core/snapshot/snapshot";
import type { ConfigState } from "../config/store";
import type { EventMap, Events } from "../runtime/events";
import { digestAfter, digestOf } from "./digest";
import { ServedSnapshot } from "./served";

/** The one read path: every environment's current snapshot. Reading never touches the database. */
export interface SnapshotStore {
  get(environment: string): ServedSnapshot | undefined;
}

/** One environment's latest snapshot, and what it takes to make the next from a change alone. */
interface Followed {
  snapshot: ServedSnapshot;
  inUse: InUse;
}

function build(state: ConfigState, environment: string): Followed {
  const inUse = new InUse(environment, state.configuration);
  const digest = digestOf(inUse.filter(projectSnapshot(state.configuration, environment)));
  return { snapshot: new ServedSnapshot(environment, state, digest), inUse };
}

function advance(followed: Followed, { state, edits: all }: EventMap["change"]): SnapshotPatch | null {
  const { snapshot: previous, inUse } = followed;
  const { environment } = previous;
  const edits = inUse.follow(all, state.configuration);
  const changes = projectEdits(edits, environment);
  // Unchanged content still takes the new revision, so that every node gives it the same position.
  followed.snapshot = changes
    ? new ServedSnapshot(
        environment,
        state,
        digestAfter(previous.digest, edits, environment),
        previous.compiled?.patch(changes).engine,
      )
    : new ServedSnapshot(environment, state, previous.digest, previous.compiled);
  return changes && { ...followed.snapshot.position, baseVersion: previous.position.version, ...changes };
}

export function createSnapshotStore(initial: ConfigState, events: Events): SnapshotStore {
  const environments = new Map(
    [...initial.configuration.environment.keys()].map((key) => [key, build(initial, key)]),
  );
  const get = (environment: string): ServedSnapshot | undefined => environments.get(environment)?.snapshot;

  events.on("change", (change) => {
    const { state, reset } = change;
    for (const environment of new Set([...environments.keys(), ...state.configuration.environment.keys()])) {
      const followed = environments.get(environment);
      const previous = followed?.snapshot ?? null;
      let patch: SnapshotPatch | null = null;
      if (!state.configuration.environment.has(environment)) environments.delete(environment);
      else if (!followed || reset) environments.set(environment, build(state, environment));
      else patch = advance(followed, change);
      const snapshot = get(environment) ?? null;
      if (reset || snapshot?.digest !== previous?.digest)
        void events.emit("snapshot", { environment, previous, snapshot, patch });
    }
  });

  return { get };
}
