import type { Collection, SnapshotChanges, SnapshotMembers } from "../snapshot/snapshot";

function listed<T>(list: T[] | undefined): T[] {
  return Array.isArray(list) ? list : [];
}

/** One collection's changes by key, with undefined for a removal. A member without a key is dropped. */
export function changedMembers<C extends Collection>(
  { put, remove }: SnapshotChanges,
  collection: C,
): [string, SnapshotMembers[C] | undefined][] {
  const changes = new Map<string, SnapshotMembers[C] | undefined>();
  for (const key of listed(remove?.[collection])) changes.set(key, undefined);
  for (const member of listed<SnapshotMembers[C]>(put?.[collection])) {
    if (typeof member?.key === "string") changes.set(member.key, member);
  }
  return [...changes];
}
