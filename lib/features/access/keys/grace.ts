import { conflict } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { SECOND_MS } from "@/lib/base/time";
import { rowSchema } from "@/lib/kernel/write/rows";
import { DEFAULT_GRACE_SECONDS, graceSecondsSchema } from "../model/key";

// Keys and signing secrets rotate alike.

interface Graced {
  endsAt: string;
}

export const rotationSchema = rowSchema.extend({
  graceSeconds: graceSecondsSchema.default(DEFAULT_GRACE_SECONDS),
});

export function secretsInGrace<Old extends Graced>({ oldSecrets }: { oldSecrets: Old[] }, now: Date): Old[] {
  return oldSecrets.filter(({ endsAt }) => new Date(endsAt) > now);
}

/** When the last old secret stops working. Null outside a rotation. */
export function endOfGrace(row: { oldSecrets: Graced[] }, now: Date): Date | null {
  const ends = secretsInGrace(row, now).map(({ endsAt }) => Date.parse(endsAt));
  return ends.length > 0 ? new Date(Math.max(...ends)) : null;
}

/**
 * The list of old secrets with `replaced` added. Earlier ones keep their grace period, but none outlasts that of
 * `replaced`.
 */
export function oldSecretsAfter<Secret extends object>(
  row: { oldSecrets: (NoInfer<Secret> & Graced)[] },
  replaced: Secret,
  graceSeconds: number,
  now: Date,
): (Secret & Graced)[] {
  if (graceSeconds === 0) return [];
  const endsAt = new Date(now.getTime() + graceSeconds * SECOND_MS).toISOString();
  const earlier = secretsInGrace(row, now).map((old) => (old.endsAt > endsAt ? { ...old, endsAt } : old));
  if (earlier.length >= LIMITS.oldSecretsInGrace) {
    throw conflict(
      `At most ${LIMITS.oldSecretsInGrace} old secrets can be in their grace period: end the grace first.`,
    );
  }
  return [...earlier, { ...replaced, endsAt }];
}
