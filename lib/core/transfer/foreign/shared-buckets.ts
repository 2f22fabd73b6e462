import type { FlagDraft, SettingDraft } from "./draft";

/** Other tools can give several flags to the same people. Here each rule has its own buckets, so that is lost. */
export function reportSharedBuckets(drafts: Iterable<FlagDraft>): void {
  const users = new Map<string, { bucket: string; flags: [string, SettingDraft][] }>();
  for (const draft of drafts) {
    for (const [environment, setting] of draft.settings) {
      for (const bucket of setting.buckets) {
        const id = `${environment} ${bucket}`;
        const entry = users.get(id) ?? { bucket, flags: [] };
        entry.flags.push([draft.key, setting]);
        users.set(id, entry);
      }
    }
  }
  for (const { bucket, flags } of users.values()) {
    for (const [key, setting] of flags) {
      const other = flags.find(([otherKey]) => otherKey !== key)?.[0];
      if (other === undefined) continue;
      setting.losses.add(
        `It shares ${bucket} with "${other}", so both reached the same people. Here each flag picks its own.`,
      );
    }
  }
}
