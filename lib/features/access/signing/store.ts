import { eq } from "drizzle-orm";
import { DimmerError } from "@/lib/base/errors";
import type { Sql } from "@/lib/kernel/db/database";
import type { Change } from "@/lib/kernel/write/change";
import { checkVersion } from "@/lib/kernel/write/conflict";
import type { RowTarget } from "@/lib/kernel/write/rows";
import { signingSecrets } from "../tables";
import { viewOf, type SigningRow } from "./view";

export const SIGNING_KIND = "signing_secret";

export async function readRow(on: Sql, environment: string): Promise<SigningRow | undefined> {
  const [row] = await on.select().from(signingSecrets).where(eq(signingSecrets.environment, environment));
  return row;
}

export async function findRow(on: Sql, { id, version }: RowTarget): Promise<SigningRow> {
  const row = await readRow(on, id);
  if (!row) throw new DimmerError("not_found", `The environment "${id}" has no signing secret.`);
  checkVersion(`The signing secret of "${id}"`, row.version, version);
  return row;
}

function audited(row: SigningRow | null, now: Date): object | null {
  if (!row) return null;
  const { lastFour, graceEndsAt } = viewOf(row, now);
  return { lastFour, graceEndsAt };
}

/** Writes an environment's row, or deletes it. The audit row is also what makes every node reload. */
export async function storeRow(
  change: Change,
  verb: string,
  environment: string,
  before: SigningRow | null,
  after: SigningRow | null,
): Promise<void> {
  const { tx, now } = change;
  await tx.delete(signingSecrets).where(eq(signingSecrets.environment, environment));
  if (after) await tx.insert(signingSecrets).values(after);
  change.record({
    kind: SIGNING_KIND,
    key: environment,
    verb,
    environments: [environment],
    before: audited(before, now),
    after: audited(after, now),
  });
}
