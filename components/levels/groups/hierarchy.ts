import { compareText } from "@/lib/base/json";
import type { LogGroup } from "@/lib/features/levels/model";

type Groups = ReadonlyMap<string, LogGroup>;

export interface GroupNode {
  group: LogGroup;
  depth: number;
}

/** Each group after its parent, by name. `without` leaves a group out, with all that is under it. */
export function inHierarchy(groups: Groups, without?: string): GroupNode[] {
  const children = new Map<string | null, LogGroup[]>();
  for (const group of [...groups.values()].sort((a, b) =>
    compareText(b.name.toLowerCase(), a.name.toLowerCase()),
  )) {
    if (group.key !== without) children.set(group.parent, [...(children.get(group.parent) ?? []), group]);
  }
  const under = (parent: string | null, depth: number): GroupNode[] =>
    (children.get(parent) ?? []).map((group) => ({ group, depth }));

  const nodes: GroupNode[] = [];
  const stack = under(null, 0);
  for (let node = stack.pop(); node; node = stack.pop()) {
    nodes.push(node);
    stack.push(...under(node.group.key, node.depth + 1));
  }
  return nodes;
}

/** For a select. Leaving out the group that is being moved leaves no choice that makes a cycle. */
export function groupOptions(groups: Groups, without?: string): { value: string; label: string }[] {
  return inHierarchy(groups, without).map(({ group, depth }) => ({
    value: group.key,
    label: "\u2003".repeat(Math.min(depth, 8)) + group.name,
  }));
}
