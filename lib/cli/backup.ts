import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { FEATURES } from "@/lib/features";
import { restoreBackup, verifyBackup } from "@/lib/features/operations";
import { readSettings } from "@/lib/kernel/runtime/settings";
import { createHttp } from "@/sdk/src/management/http";
import { PACKAGE_ROOT } from "./package-root";

export async function backup(given: string | undefined): Promise<void> {
  const body = await createHttp({}).download({ path: ["backup"] });
  if (given === "-" || (!given && !process.stdout.isTTY)) return pipeline(body, process.stdout);

  const file = given ?? `dimmer-${new Date().toISOString().slice(0, 19).replaceAll(":", "")}.jsonl.gz`;
  // An earlier backup of that name survives a download that fails.
  const draft = `${file}.unfinished`;
  try {
    await pipeline(body, createWriteStream(draft, { mode: 0o600, flush: true }));
    const { revision, rows } = await verifyBackup(draft);
    await rename(draft, file);
    console.log(`Wrote ${file}: revision ${revision}, ${rows} rows.`);
  } finally {
    await rm(draft, { force: true });
  }
}

export async function restore(file: string, { force }: { force?: boolean }): Promise<void> {
  const { takenAt, revision, keptAt } = await restoreBackup(
    readSettings(process.env, PACKAGE_ROOT),
    FEATURES,
    file,
    force,
  );
  console.log(`Restored the backup of ${takenAt}, at revision ${revision}.`);
  if (keptAt) console.log(`The database that was there is kept in ${keptAt}.`);
}
