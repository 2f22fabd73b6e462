import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { FEATURES } from "@/lib/features";
import { restoreBackup, verifyBackup } from "@/lib/features/operations";
import { readSettings } from "@/lib/kernel/runtime/settings";
import { fetcherFor } from "@/sdk/src/internal/http/fetch";
import { PACKAGE_ROOT } from "./package-root";

async function download(): Promise<ReadableStream<Uint8Array>> {
  const { DIMMER_URL, DIMMER_API_KEY } = process.env;
  const url = DIMMER_URL || "http://127.0.0.1:3000";
  if (!DIMMER_API_KEY) throw new Error("Set DIMMER_API_KEY to an admin API key.");
  const headers = { authorization: `Bearer ${DIMMER_API_KEY.trim()}` };
  if (!URL.canParse(url))
    throw new Error("DIMMER_URL must be an address such as https://dimmer.example.com.");
  const { fetch, proxy } = fetcherFor(url);
  const response = await fetch(`${url.replace(/\/$/, "")}/api/v1/backup`, { headers }).catch(() => {
    throw new Error(
      `Cannot reach ${url}${proxy ? ` through the proxy ${proxy}` : ""}: is Dimmer running, and is DIMMER_URL right?`,
    );
  });
  if (response.ok && response.body) return response.body;
  const refusal = (await response.json().catch(() => null)) as { errors?: { detail: string }[] } | null;
  throw new Error(refusal?.errors?.[0]?.detail ?? `${url} answered ${response.status}.`);
}

export async function backup(given: string | undefined): Promise<void> {
  const body = await download();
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
