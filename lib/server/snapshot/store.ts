import { projectEdits, projectSnapshot } from "@/lib/core/snapshot/project";
import type { ConfigState } from "../config/store";
import type { EventMap, Events } from "../runtime/events";
import { digestAfter, digestOf } from "./digest";
import { ServedSnapshot } from "./served";

/** The one read path: every environment's current snapshot. Reading never touches the database. */
export interface SnapshotStore {
  get(environment: string): ServedSnapshot | undefined;
}

function build(state: ConfigState, environment: string): ServedSnapshot {
  return new ServedSnapshot(environment, state, digestOf(projectSnapshot(state.configuration, environment)));
}

function follow(
  environment: string,
  previous: ServedSnapshot | null,
  change: EventMap["change"],
): EventMap["snapshot"] {
  const { state, edits, reset } = change;
  if (!state.configuration.environment.has(environment))
    return { environment, previous, snapshot: null, patch: null };
  if (!previous || reset) return { environment, previous, snapshot: build(state, environment), patch: null };

  const changes = projectEdits(edits, environment);
  // Unchanged content still takes the new revision, so that every node gives it the same position.
  const snapshot = changes
    ? new ServedSnapshot(
        environment,
        state,
        digestAfter(previous.digest, edits, environment),
        previous.compiled?.patch(changes).engine,
      )
    : new ServedSnapshot(environment, state, previous.digest, previous.compiled);
  const patch = changes && { ...snapshot.position, baseVersion: previous.position.version, ...changes };
  return { environment, previous, snapshot, patch };
}

export function createSnapshotStore(initial: ConfigState, events: Events): SnapshotStore {
  const snapshots = new Map(
    [...initial.configuration.environment.keys()].map((key) => [key, build(initial, key)]),
  );

  events.on("change", (change) => {
    for (const environment of new Set([
      ...snapshots.keys(),
      ...change.state.configuration.environment.keys(),
    ])) {
      const event = follow(environment, snapshots.get(environment) ?? null, change);
      if (event.snapshot) snapshots.set(environment, event.snapshot);
      else snapshots.delete(environment);
      if (change.reset || event.snapshot?.digest !== event.previous?.digest)
        void events.emit("snapshot", event);
    }
  });

  return { get: (environment) => snapshots.get(environment) };
}
