import { keepLoaded, type KeptLoaded } from "@/lib/kernel/runtime/kept-loaded";
import { defineService, type Runtime } from "@/lib/kernel/runtime/runtime";
import { secretsInGrace } from "../keys/grace";
import { signingSecrets } from "../tables";
import { SIGNING_KIND, type SigningRow } from "./store";

export interface LiveSecrets extends KeptLoaded {
  /** The secrets that work now, the newest first. Answers from memory. */
  of(environment: string, now: Date): string[];
}

/** Every environment's signing secrets, which a node keeps while the database is away. */
export const liveSecrets = defineService("signing-secrets", (runtime): LiveSecrets => {
  let rows = new Map<string, SigningRow>();

  const { refresh, loadOrFail } = keepLoaded(runtime, "signing", "the signing secrets", async () => {
    const loaded = await runtime.database.sql.select().from(signingSecrets);
    rows = new Map(loaded.map((row) => [row.environment, row]));
  });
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
    loadOrFail,
  };
});

export function startSigning(runtime: Runtime): Promise<void> {
  return liveSecrets(runtime).loadOrFail();
}
