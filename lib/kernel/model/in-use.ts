import { namedBy, memberId, parseMemberId, type MemberKind } from "@/lib/engine/compile/references";
import type { SnapshotContent } from "@/lib/engine/snapshot/snapshot";
import {
  declarationOf,
  kindNames,
  type Configuration,
  type Documents,
  type Edit,
  type Kind,
  type Kinds,
} from "./configuration";
import { projectDocument, projectSnapshot } from "./project";

/** The collection of a kind that services get only while something that they get names it. */
export function onDemandCollection(kinds: Kinds, kind: Kind): MemberKind | undefined {
  const collection = kinds[kind].snapshot?.collection;
  return collection === "segments" || collection === "holdouts" ? collection : undefined;
}

/**
 * The segments and holdouts that one environment uses. They belong to no environment, and a segment may list
 * people, so services get only those. A flag that is off still counts: turning it on then sends nothing else.
 */
export class InUse {
  /** How many other members of the snapshot name each. An edit then costs only what it names. */
  private readonly counts = new Map<string, number>();
  /** Those, and the segments that they name in turn. */
  private ids: ReadonlySet<string>;
  private readonly kinds: Kinds;
  private readonly kindOf = new Map<MemberKind, Kind>();

  constructor(
    private readonly environment: string,
    configuration: Configuration,
  ) {
    this.kinds = configuration.kinds;
    for (const kind of kindNames(this.kinds)) {
      const collection = onDemandCollection(this.kinds, kind);
      if (collection) this.kindOf.set(collection, kind);
      else for (const document of configuration[kind].values()) this.count(kind, document, 1);
    }
    this.ids = this.reached(configuration);
  }

  /** `content` without what is not in use. */
  filter(content: SnapshotContent): SnapshotContent {
    return {
      ...content,
      segments: content.segments.filter(({ key }) => this.ids.has(memberId("segments", key))),
      holdouts: content.holdouts.filter(({ key }) => this.ids.has(memberId("holdouts", key))),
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
      const collection = onDemandCollection(this.kinds, edit.kind);
      if (collection) shared.set(memberId(collection, edit.key), edit);
      else if (this.kinds[edit.kind].snapshot) {
        const began = this.count(edit.kind, edit.after, 1);
        const ended = this.count(edit.kind, edit.before, -1);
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
      const [kind, key] = this.locate(id);
      const current = configuration[kind].get(key) ?? null;
      const before = former.has(id) ? (edit ? edit.before : current) : null;
      seen.push({ kind, key, before, after: ids.has(id) ? current : null } as Edit);
    }
    return seen;
  }

  /** Whether that began or ended the use of any. */
  private count(kind: Kind, document: Documents[Kind] | null, by: 1 | -1): boolean {
    const { size } = this.counts;
    for (const id of namedBy(projectDocument(this.kinds, kind, document, this.environment))) {
      if (!this.kindOf.has(parseMemberId(id)[0])) continue;
      const count = (this.counts.get(id) ?? 0) + by;
      if (count > 0) this.counts.set(id, count);
      else this.counts.delete(id);
    }
    return this.counts.size !== size;
  }

  private locate(id: string): [kind: Kind, key: string] {
    const [collection, key] = parseMemberId(id);
    return [this.kindOf.get(collection) as Kind, key];
  }

  private reached(configuration: Configuration): Set<string> {
    const ids = new Set(this.counts.keys());
    for (const id of ids) {
      const [kind, key] = this.locate(id);
      const document = configuration[kind].get(key);
      for (const named of document ? declarationOf(this.kinds, kind).references(document) : []) {
        const collection = onDemandCollection(this.kinds, named.kind);
        if (collection) ids.add(memberId(collection, named.key));
      }
    }
    return ids;
  }
}

/** What an environment's services get. */
export function servedContent(configuration: Configuration, environment: string): SnapshotContent {
  return new InUse(environment, configuration).filter(projectSnapshot(configuration, environment));
}
