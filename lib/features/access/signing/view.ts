import { withIsoTimes } from "@/lib/base/time";
import { endOfGrace } from "../keys/grace";
import type { signingSecrets } from "../tables";

export type SigningRow = typeof signingSecrets.$inferSelect;

/** All that is shown of an environment's signing secret, once it has been issued. */
export interface SigningView {
  environment: string;
  lastFour: string;
  createdAt: string;
  rotatedAt: string | null;
  /** During a rotation, when the last old secret stops working. */
  graceEndsAt: string | null;
  version: number;
}

export interface IssuedSigningSecret extends SigningView {
  secret: string;
}

export function viewOf(row: SigningRow, now: Date): SigningView {
  const { environment, secret, createdAt, rotatedAt, version } = row;
  const graceEndsAt = endOfGrace(row, now);
  return withIsoTimes({
    environment,
    lastFour: secret.slice(-4),
    createdAt,
    rotatedAt,
    graceEndsAt,
    version,
  });
}
