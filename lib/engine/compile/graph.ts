import { ConditionCompiler, SharedParts, type Links } from "../conditions/compiler";
import { UNSUPPORTED } from "../conditions/outcome";
import { MISSING } from "../flags/results";
import type {
  ChangedFlag,
  SnapshotChanges,
  SnapshotFlag,
  SnapshotHoldout,
  SnapshotSegment,
} from "../snapshot/snapshot";
import { componentsInOrder } from "./components";
import { FlagNode } from "./flag-node";
import { changedMembers } from "./members";
import { NO_REFERENCES, nodeId, parseNodeId, referencesOf } from "./references";
import { SegmentNode } from "./segment-node";
import { VersionedMap } from "./versioned-map";

/** The compiled flags and segments, each linked straight to what it names. */
export interface Graph {
  flags: VersionedMap<FlagNode>;
  segments: VersionedMap<SegmentNode>;
  holdouts: VersionedMap<SnapshotHoldout>;
  /** For each node id, present or not, the ids of the nodes that name it. */
  dependents: VersionedMap<ReadonlySet<string>>;
}

type Definition = SnapshotFlag | SnapshotSegment;
type Node = FlagNode | SegmentNode;

export function emptyGraph(): Graph {
  return {
    flags: VersionedMap.empty(),
    segments: VersionedMap.empty(),
    holdouts: VersionedMap.empty(),
    dependents: VersionedMap.empty(),
  };
}

function nodeIn(graph: Graph, id: string): Node | undefined {
  const [kind, key] = parseNodeId(id);
  return kind === "holdouts" ? undefined : graph[kind].get(key);
}

function linksThrough(find: (id: string) => Node | undefined): Links {
  return {
    flag(key) {
      const node = find(nodeId("flags", key)) as FlagNode | undefined;
      return node ? (scope) => node.resolve(scope) : () => MISSING;
    },
    segment(key) {
      const node = find(nodeId("segments", key)) as SegmentNode | undefined;
      return node ? (scope) => node.resolve(scope) : UNSUPPORTED;
    },
  };
}

/** A node's links hold only what it names. Links into a graph would keep every earlier graph alive. */
function linksTo(named: ReadonlyMap<string, Node>): Links {
  return linksThrough((id) => named.get(id));
}

const NO_LINKS = linksTo(new Map());

/** Compiles conditions that stand outside the graph, such as a boost's, against it. */
export function compilerFor(graph: Graph): ConditionCompiler {
  return new ConditionCompiler(linksThrough((id) => nodeIn(graph, id)));
}

/** A node to be made anew, or removed if it has no definition. */
interface Pending {
  definition: Definition | undefined;
  references: ReadonlySet<string>;
  node?: Node;
}

function pendingOf(definition: Definition | undefined, references = referencesOf(definition)): Pending {
  return { definition, references, node: undefined };
}

function pendingFlag(changed: ChangedFlag | undefined, former: FlagNode | undefined): Pending {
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
    const before = nodeIn(graph, id)?.references ?? NO_REFERENCES;
    if (before === after) continue;
    for (const target of before) if (!after.has(target)) dependentsOf(target).delete(id);
    for (const target of after) if (!before.has(target)) dependentsOf(target).add(id);
  }
  if (copies.size === 0) return graph.dependents;
  return graph.dependents.with([...copies].map(([id, ids]) => [id, ids.size > 0 ? ids : undefined]));
}

/** Makes anew what changed and whatever reaches it; every other node is shared with `graph`. */
export function patchGraph(
  graph: Graph,
  changes: SnapshotChanges,
  clock: () => number,
): { graph: Graph; affectedFlags: string[] } {
  const affected = new Map<string, Pending>();
  for (const [key, flag] of changedMembers(changes, "flags")) {
    affected.set(nodeId("flags", key), pendingFlag(flag, graph.flags.get(key)));
  }
  for (const [key, segment] of changedMembers(changes, "segments")) {
    affected.set(nodeId("segments", key), pendingOf(segment));
  }
  const dependents = updateDependents(graph, affected);
  const changedHoldouts = changedMembers(changes, "holdouts");
  const holdouts = graph.holdouts.with(changedHoldouts);
  for (const [key] of changedHoldouts) affected.set(nodeId("holdouts", key), pendingOf(undefined));
  for (const id of affected.keys()) {
    for (const dependent of dependents.get(id) ?? []) {
      if (affected.has(dependent)) continue;
      const node = nodeIn(graph, dependent);
      affected.set(dependent, pendingOf(node?.definition, node?.references));
    }
  }

  const shared = new SharedParts();
  const makeNode = (id: string, pending: Pending, cyclic: boolean): void => {
    const { definition, references } = pending;
    if (!definition) return;
    const named = new Map<string, Node>();
    for (const target of cyclic ? [] : references) {
      const node = affected.has(target) ? affected.get(target)?.node : nodeIn(graph, target);
      if (node) named.set(target, node);
    }
    const edges = { references, needs: [...named.values()] };
    const links = named.size > 0 ? linksTo(named) : NO_LINKS;
    const compiler = new ConditionCompiler(links, shared);
    pending.node =
      parseNodeId(id)[0] === "flags"
        ? new FlagNode(definition as SnapshotFlag, { compiler, links, holdouts, cyclic }, edges, clock)
        : new SegmentNode(definition as SnapshotSegment, compiler, edges, cyclic);
  };

  // What names nothing needs no place in the order, and most flags name nothing.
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
  const flags: [string, FlagNode | undefined][] = [];
  const segments: [string, SegmentNode | undefined][] = [];
  for (const [id, { node }] of affected) {
    const [kind, key] = parseNodeId(id);
    if (kind === "flags") flags.push([key, node as FlagNode | undefined]);
    if (kind === "segments") segments.push([key, node as SegmentNode | undefined]);
  }
  return {
    graph: { flags: graph.flags.with(flags), segments: graph.segments.with(segments), holdouts, dependents },
    affectedFlags: flags.map(([key]) => key),
  };
}
