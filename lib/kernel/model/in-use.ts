import { namedBy, nodeId, parseNodeId } from "@/lib/engine/compile/references";
import type { SnapshotContent } from "@/lib/engine/snapshot/snapshot";
import type { Configuration, Edit } from "./configuration";
import { projectDocument, projectSnapshot } from "./project";

const SHARED_KIND_OF = { segments: "segment", holdouts: "holdout" } as const;

function isShared(id: string): boolean {
  return parseNodeId(id)[0] !== "flags";
}

/**
 * The segments and holdouts that one environment uses. They belong to no environment, and a segment may list
 * people, so services get only those. A flag that is off still counts: turning it on then sends nothing else.
 */
export class InUse {
  /** How many flags, loggers, groups and boosts name each. An edit then costs only what it names. */
  private readonly counts = new Map<string, number>();
  /** Those, and the segments that they name in turn. */
  private ids: ReadonlySet<string>;

  constructor(
    private readonly environment: string,
    configuration: Configuration,
  ) {
    for (const kind of ["flag", "logger", "group", "boost"] as const) {
      for (const document of configuration[kind].values())
        this.count(namedBy(projectDocument(kind, document, environment)), 1);
    }
    this.ids = this.reached(configuration);
  }

  /** `content` without what is not in use. */
  filter(content: SnapshotContent): SnapshotContent {
    return {
      ...content,
      segments: content.segments.filter(({ key }) => this.ids.has(nodeId("segments", key))),
      holdouts: content.holdouts.filter(({ key }) => this.ids.has(nodeId("holdouts", key))),
    };
  }

  /**
   * Moves on to `configuration`, which `edits` led to, and gives them as services see them: a segment or holdout
   * is created when its first use begins, and deleted when its last ends.
   */
  follow(edits: readonly Edit[], configuration: Configuration): Edit[] {
    const seen: Edit[] = [];
    const shared = new Map<string, Edit>();
    let moved = false;
    for (const edit of edits) {
      if (edit.kind === "segment" || edit.kind === "holdout") {
        shared.set(nodeId(`${edit.kind}s`, edit.key), edit);
      } else if (edit.kind !== "environment") {
        const began = this.count(namedBy(projectDocument(edit.kind, edit.after, this.environment)), 1);
        const ended = this.count(namedBy(projectDocument(edit.kind, edit.before, this.environment)), -1);
        moved ||= began || ended;
        seen.push(edit);
      }
    }
    if (!moved && shared.size === 0) return seen;

    const [former, ids] = [this.ids, this.reached(configuration)];
    this.ids = ids;
    for (const id of new Set([...former, ...ids])) {
      const edit = shared.get(id);
      if (!edit && former.has(id) && ids.has(id)) continue;
      const [collection, key] = parseNodeId(id);
      const kind = SHARED_KIND_OF[collection as keyof typeof SHARED_KIND_OF];
      const current = configuration[kind].get(key) ?? null;
      const before = former.has(id) ? (edit ? edit.before : current) : null;
      seen.push({ kind, key, before, after: ids.has(id) ? current : null } as Edit);
    }
    return seen;
  }

  /** Whether that began or ended the use of any. */
  private count(named: Iterable<string>, by: 1 | -1): boolean {
    const { size } = this.counts;
    for (const id of named) {
      if (!isShared(id)) continue;
      const count = (this.counts.get(id) ?? 0) + by;
      if (count > 0) this.counts.set(id, count);
      else this.counts.delete(id);
    }
    return this.counts.size !== size;
  }

  private reached({ segment }: Configuration): Set<string> {
    const ids = new Set(this.counts.keys());
    for (const id of ids) {
      const [collection, key] = parseNodeId(id);
      if (collection !== "segments") continue;
      for (const named of namedBy(segment.get(key))) if (isShared(named)) ids.add(named);
    }
    return ids;
  }
}

/** What an environment's services get. */
export function servedContent(configuration: Configuration, environment: string): SnapshotContent {
  return new InUse(environment, configuration).filter(projectSnapshot(configuration, environment));
}
