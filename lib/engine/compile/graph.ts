import { ConditionCompiler, SharedParts, type Links } from "../conditions/compiler";
import { UNSUPPORTED } from "../conditions/predicate";
import { MISSING } from "../flags/results";
import type {
  ChangedFlag,
  SnapshotChanges,
  SnapshotFlag,
  SnapshotHoldout,
  SnapshotSegment,
} from "../snapshot/snapshot";
import { componentsInOrder } from "./components";
import { LinkedFlag } from "./linked-flag";
import { LinkedSegment } from "./linked-segment";
import { changedMembers } from "./members";
import { memberId, NO_REFERENCES, parseMemberId, referencedIds } from "./references";
import { VersionedMap } from "./versioned-map";

/** The compiled flags and segments, each linked directly to the ones that it refers to. */
export interface Graph {
  flags: VersionedMap<LinkedFlag>;
  segments: VersionedMap<LinkedSegment>;
  holdouts: VersionedMap<SnapshotHoldout>;
  /** For each member's id, whether or not the member exists, the ids of the members that refer to it. */
  dependents: VersionedMap<ReadonlySet<string>>;
}

type Definition = SnapshotFlag | SnapshotSegment;
type Linked = LinkedFlag | LinkedSegment;

export function emptyGraph(): Graph {
  return {
    flags: VersionedMap.empty(),
    segments: VersionedMap.empty(),
    holdouts: VersionedMap.empty(),
    dependents: VersionedMap.empty(),
  };
}

function memberIn(graph: Graph, id: string): Linked | undefined {
  const [kind, key] = parseMemberId(id);
  return kind === "holdouts" ? undefined : graph[kind].get(key);
}

function linksThrough(find: (id: string) => Linked | undefined): Links {
  return {
    flag(key) {
      const member = find(memberId("flags", key)) as LinkedFlag | undefined;
      return member ? (state) => member.resolve(state) : () => MISSING;
    },
    segment(key) {
      const member = find(memberId("segments", key)) as LinkedSegment | undefined;
      return member ? (state) => member.resolve(state) : UNSUPPORTED;
    },
  };
}

/** A member links only to what it refers to. A link to the whole graph would keep every earlier graph in memory. */
function linksTo(named: ReadonlyMap<string, Linked>): Links {
  return linksThrough((id) => named.get(id));
}

const NO_LINKS = linksTo(new Map());

/** Compiles conditions that stand outside the graph, such as a boost's, against it. */
export function compilerFor(graph: Graph): ConditionCompiler {
  return new ConditionCompiler(linksThrough((id) => memberIn(graph, id)));
}

/** A member to be recompiled, or removed if it has no definition. */
interface Pending {
  definition: Definition | undefined;
  references: ReadonlySet<string>;
  member?: Linked;
}

function pendingOf(definition: Definition | undefined, references = referencedIds(definition)): Pending {
  return { definition, references, member: undefined };
}

function pendingFlag(changed: ChangedFlag | undefined, former: LinkedFlag | undefined): Pending {
  if (changed?.rules !== "unchanged") return pendingOf(changed as SnapshotFlag | undefined);
  // With no former flag it has no rules, which is malformed and so compiles to `unsupported`.
  const before = former?.definition;
  const flag = { ...changed, rules: before?.rules } as SnapshotFlag;
  const namesTheSame = flag.dependsOn === before?.dependsOn && flag.holdoutId === before?.holdoutId;
  return pendingOf(flag, namesTheSame ? former?.references : undefined);
}

function updateDependents(graph: Graph, changed: ReadonlyMap<string, Pending>): Graph["dependents"] {
  const copies = new Map<string, Set<string>>();
  const dependentsOf = (id: string): Set<string> => {
    let copy = copies.get(id);
    if (!copy) copies.set(id, (copy = new Set(graph.dependents.get(id))));
    return copy;
  };
  for (const [id, { references: after }] of changed) {
    const before = memberIn(graph, id)?.references ?? NO_REFERENCES;
    if (before === after) continue;
    for (const target of before) if (!after.has(target)) dependentsOf(target).delete(id);
    for (const target of after) if (!before.has(target)) dependentsOf(target).add(id);
  }
  if (copies.size === 0) return graph.dependents;
  return graph.dependents.with([...copies].map(([id, ids]) => [id, ids.size > 0 ? ids : undefined]));
}

/** Recompiles what changed and everything that depends on it. All other members are shared with `graph`. */
export function patchGraph(
  graph: Graph,
  changes: SnapshotChanges,
  clock: () => number,
): { graph: Graph; affectedFlags: string[] } {
  const affected = new Map<string, Pending>();
  for (const [key, flag] of changedMembers(changes, "flags")) {
    affected.set(memberId("flags", key), pendingFlag(flag, graph.flags.get(key)));
  }
  for (const [key, segment] of changedMembers(changes, "segments")) {
    affected.set(memberId("segments", key), pendingOf(segment));
  }
  const dependents = updateDependents(graph, affected);
  const changedHoldouts = changedMembers(changes, "holdouts");
  const holdouts = graph.holdouts.with(changedHoldouts);
  for (const [key] of changedHoldouts) affected.set(memberId("holdouts", key), pendingOf(undefined));
  for (const id of affected.keys()) {
    for (const dependent of dependents.get(id) ?? []) {
      if (affected.has(dependent)) continue;
      const member = memberIn(graph, dependent);
      affected.set(dependent, pendingOf(member?.definition, member?.references));
    }
  }

  const shared = new SharedParts();
  const makeNode = (id: string, pending: Pending, cyclic: boolean): void => {
    const { definition, references } = pending;
    if (!definition) return;
    const named = new Map<string, Linked>();
    for (const target of cyclic ? [] : references) {
      const member = affected.has(target) ? affected.get(target)?.member : memberIn(graph, target);
      if (member) named.set(target, member);
    }
    const edges = { references, needs: [...named.values()] };
    const links = named.size > 0 ? linksTo(named) : NO_LINKS;
    const compiler = new ConditionCompiler(links, shared);
    pending.member =
      parseMemberId(id)[0] === "flags"
        ? new LinkedFlag(definition as SnapshotFlag, { compiler, links, holdouts, cyclic }, edges, clock)
        : new LinkedSegment(definition as SnapshotSegment, compiler, edges, cyclic);
  };

  // A member that refers to nothing can be compiled in any order, and most flags refer to nothing.
  const linked = new Set<string>();
  for (const [id, pending] of affected) {
    if (pending.references.size > 0) linked.add(id);
    else makeNode(id, pending, false);
  }
  for (const component of componentsInOrder(linked, (id) => affected.get(id)?.references ?? [])) {
    for (const id of component) {
      const pending = affected.get(id) as Pending;
      makeNode(id, pending, component.length > 1 || pending.references.has(id));
    }
  }

  // In the order of the changes, so that a fresh compile lists flags as its snapshot does.
  const flags: [string, LinkedFlag | undefined][] = [];
  const segments: [string, LinkedSegment | undefined][] = [];
  for (const [id, { member }] of affected) {
    const [kind, key] = parseMemberId(id);
    if (kind === "flags") flags.push([key, member as LinkedFlag | undefined]);
    if (kind === "segments") segments.push([key, member as LinkedSegment | undefined]);
  }
  return {
    graph: { flags: graph.flags.with(flags), segments: graph.segments.with(segments), holdouts, dependents },
    affectedFlags: flags.map(([key]) => key),
  };
}
