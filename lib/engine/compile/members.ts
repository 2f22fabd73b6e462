import type { ChangedMembers, Collection, SnapshotChanges } from "../snapshot/snapshot";

function listed<T>(list: T[] | undefined): T[] {
  return Array.isArray(list) ? list : [];
}

/** One collection's changes by key, with undefined for a removal. A member without a key is dropped. */
export function changedMembers<C extends Collection>(
  { put, remove }: SnapshotChanges,
  collection: C,
): [string, ChangedMembers[C] | undefined][] {
  if (!put?.[collection] && !remove?.[collection]) return [];
  const changes = new Map<string, ChangedMembers[C] | undefined>();
  for (const key of listed(remove?.[collection])) changes.set(key, undefined);
  for (const member of listed<ChangedMembers[C]>(put?.[collection])) {
    if (typeof member?.key === "string") changes.set(member.key, member);
  }
  return [...changes];
}
