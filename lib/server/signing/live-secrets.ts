import { signingSecrets } from "@/lib/db/schema";
import { secretsInGrace } from "../keys/grace";
import { defineService } from "../runtime/runtime";
import { every } from "../runtime/timers";
import { SIGNING_KIND } from "./store";
import type { SigningRow } from "./view";

export interface LiveSecrets {
  /** The secrets that work now, the newest first. Answers from memory. */
  of(environment: string, now: Date): string[];
  refresh(): Promise<void>;
}

const REFRESH_MS = 60_000;
const RETRY_MS = 1_000;

/** Every environment's signing secrets, which a node keeps while the database is away. */
export const liveSecrets = defineService("signing-secrets", (runtime): LiveSecrets => {
  let rows = new Map<string, SigningRow>();
  let stale = false;

  const refresh = every(runtime, "signing", REFRESH_MS, async () => {
    stale = true;
    const loaded = await runtime.database.sql.select().from(signingSecrets);
    rows = new Map(loaded.map((row) => [row.environment, row]));
    stale = false;
  });
  // A reload that failed may have been the one for a leaked secret.
  every(runtime, "signing", RETRY_MS, async () => stale && refresh());
  runtime.events.on(
    "change",
    ({ events, reset }) =>
      (reset || events.some(({ kind }) => kind === SIGNING_KIND || kind === "environment")) && refresh(),
  );

  return {
    of(environment, now) {
      const row = rows.get(environment);
      return row ? [row.secret, ...secretsInGrace(row, now).map(({ secret }) => secret)] : [];
    },
    refresh,
  };
});
