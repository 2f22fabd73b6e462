import { ConditionCompiler, type Links } from "../conditions/compiler";
import { UNSUPPORTED } from "../conditions/outcome";
import { planFlag } from "../flags/plan";
import { MISSING } from "../flags/results";
import type { SnapshotChanges, SnapshotFlag, SnapshotHoldout, SnapshotSegment } from "../snapshot/snapshot";
import { componentsInOrder } from "./components";
import { FlagNode } from "./flag-node";
import { changedMembers } from "./members";
import { nodeId, parseNodeId, referencesOf } from "./references";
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

/** Compiles conditions that stand outside the graph, such as a boost's, against it. */
export function compilerFor(graph: Graph): ConditionCompiler {
  return new ConditionCompiler(linksThrough((id) => nodeIn(graph, id)));
}

function updateDependents(graph: Graph, changed: Map<string, Definition | undefined>): Graph["dependents"] {
  const copies = new Map<string, Set<string>>();
  const dependentsOf = (id: string): Set<string> => {
    let copy = copies.get(id);
    if (!copy) copies.set(id, (copy = new Set(graph.dependents.get(id))));
    return copy;
  };
  for (const [id, definition] of changed) {
    const before = referencesOf(nodeIn(graph, id)?.definition);
    const after = referencesOf(definition);
    for (const target of before) if (!after.has(target)) dependentsOf(target).delete(id);
    for (const target of after) if (!before.has(target)) dependentsOf(target).add(id);
  }
  return graph.dependents.with([...copies].map(([id, ids]) => [id, ids.size > 0 ? ids : undefined]));
}

/** Recompiles what changed and whatever reaches it; every other node is shared with `graph`. */
export function patchGraph(
  graph: Graph,
  changes: SnapshotChanges,
  clock: () => number,
): { graph: Graph; affectedFlags: string[] } {
  const changed = new Map<string, Definition | undefined>();
  for (const kind of ["flags", "segments"] as const) {
    for (const [key, member] of changedMembers(changes, kind)) changed.set(nodeId(kind, key), member);
  }
  const changedHoldouts = changedMembers(changes, "holdouts");
  const holdouts = graph.holdouts.with(changedHoldouts);
  const dependents = updateDependents(graph, changed);

  const affected = new Set([...changed.keys(), ...changedHoldouts.map(([key]) => nodeId("holdouts", key))]);
  for (const id of affected) for (const dependent of dependents.get(id) ?? []) affected.add(dependent);

  const definitionOf = (id: string): Definition | undefined =>
    changed.has(id) ? changed.get(id) : nodeIn(graph, id)?.definition;
  const references = new Map([...affected].map((id) => [id, referencesOf(definitionOf(id))]));
  const flags = new Map<string, FlagNode | undefined>();
  const segments = new Map<string, SegmentNode | undefined>();
  const find = (id: string): Node | undefined => {
    if (!affected.has(id)) return nodeIn(graph, id);
    const [kind, key] = parseNodeId(id);
    return kind === "flags" ? flags.get(key) : kind === "segments" ? segments.get(key) : undefined;
  };
  const links = linksThrough(find);
  const compiler = new ConditionCompiler(links);

  for (const component of componentsInOrder(affected, (id) => references.get(id) ?? [])) {
    for (const id of component) {
      const [kind, key] = parseNodeId(id);
      const definition = definitionOf(id);
      const named = [...(references.get(id) ?? [])];
      const cyclic = component.length > 1 || named.includes(id);
      const needs = cyclic ? [] : named.flatMap((target) => find(target) ?? []);
      if (kind === "segments") {
        segments.set(
          key,
          definition && new SegmentNode(definition as SnapshotSegment, compiler, needs, cyclic),
        );
      } else if (kind === "flags") {
        const flag = definition as SnapshotFlag | undefined;
        const surroundings = { compiler, links, holdouts, cyclic };
        flags.set(key, flag && new FlagNode(flag, planFlag(flag, surroundings), needs, clock));
      }
    }
  }

  // In the order of the changes, so that a fresh compile lists flags as its snapshot does.
  const affectedFlags = [...affected]
    .map(parseNodeId)
    .flatMap(([kind, key]) => (kind === "flags" ? [key] : []));
  return {
    graph: {
      flags: graph.flags.with(affectedFlags.map((key) => [key, flags.get(key)])),
      segments: graph.segments.with(segments),
      holdouts,
      dependents,
    },
    affectedFlags,
  };
}
