import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { embeddedDatabasePath } from "@/lib/kernel/db/open";
import { databaseTemplate } from "../support/data-directory";

export const MB = 2 ** 20;

/** The bytes that the files under a directory take. */
export function sizeOf(directory: string) {
  return readdirSync(directory, { recursive: true, encoding: "utf8" }).reduce(
    (sum, name) => sum + 512 * (statSync(join(directory, name), { throwIfNoEntry: false })?.blocks ?? 0),
    0,
  );
}

const newFolder = () => mkdtempSync(join(tmpdir(), "dimmer-disk-"));
const mount = (folder: string, megabytes: number) =>
  spawnSync("mount", ["-t", "tmpfs", "-o", `size=${megabytes}m`, "tmpfs", folder]).status === 0;

function remove(folder: string) {
  spawnSync("umount", ["--lazy", folder]);
  rmSync(folder, { recursive: true, force: true });
}

export function canMount() {
  const folder = newFolder();
  const mounted = mount(folder, 1);
  remove(folder);
  return mounted;
}

async function dataDirectoryIn(folder: string) {
  const dataDir = join(folder, "data");
  cpSync(await databaseTemplate(), embeddedDatabasePath(dataDir), { recursive: true });
  return dataDir;
}

/** A small filesystem of its own, which another program's file fills. */
export async function mountedDisk() {
  const folder = newFolder();
  if (!mount(folder, 400)) throw new Error("Cannot mount a tmpfs.");
  const filler = join(folder, "filler");
  return {
    folder,
    variables: { DIMMER_DATA_DIR: await dataDirectoryIn(folder) } as Record<string, string>,
    /** Takes that many megabytes, or else every byte that is left. */
    fill(megabytes = Infinity) {
      try {
        for (let n = 0; n < megabytes; n++) appendFileSync(filler, Buffer.alloc(MB));
      } catch (error: any) {
        if (error.code !== "ENOSPC") throw error;
      }
    },
    free: () => rmSync(filler),
    close: () => remove(folder),
  };
}

/** Needs no privileges: see quota.cjs. The server learns that it is full only when a write fails. */
export async function quotaDisk() {
  const folder = newFolder();
  const dataDir = await dataDirectoryIn(folder);
  const quota = join(folder, "quota");
  return {
    variables: {
      DIMMER_DATA_DIR: dataDir,
      TEST_QUOTA_DIR: dataDir,
      TEST_QUOTA_FILE: quota,
      NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, "quota.cjs"))}`,
    } as Record<string, string>,
    fill: (megabytesLeft = 0) => writeFileSync(quota, String(sizeOf(dataDir) + megabytesLeft * MB)),
    free: () => rmSync(quota),
    close: () => rmSync(folder, { recursive: true, force: true }),
  };
}
