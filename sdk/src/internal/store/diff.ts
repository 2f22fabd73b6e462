import { sameJson } from "@/lib/base/json";
import { COLLECTIONS, type SnapshotChanges, type SnapshotContent } from "@/lib/engine/snapshot/snapshot";

/** The changes that turn `before` into `after`, or null if they are alike. */
export function diffContent(before: SnapshotContent, after: SnapshotContent): SnapshotChanges | null {
  const put: Record<string, unknown[]> = {};
  const remove: Record<string, string[]> = {};
  for (const collection of COLLECTIONS) {
    const former = new Map<string, unknown>(before[collection].map((member) => [member.key, member]));
    for (const member of after[collection]) {
      if (!sameJson(former.get(member.key), member)) (put[collection] ??= []).push(member);
      former.delete(member.key);
    }
    if (former.size > 0) remove[collection] = [...former.keys()];
  }
  return Object.keys(put).length + Object.keys(remove).length > 0 ? { put, remove } : null;
}
