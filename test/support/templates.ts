import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const TEMPLATES = fileURLToPath(new URL("../../node_modules/.cache/dimmer/templates", import.meta.url));

/**
 * A folder that is slow to make and quick to copy. `make` runs again only when `inputs` change. The folder gets
 * its name once it is whole, so several processes may ask for it at once.
 */
export async function template(name: string, inputs: unknown, make: (folder: string) => Promise<unknown>) {
  const digest = createHash("sha256").update(JSON.stringify(inputs)).digest("hex").slice(0, 16);
  const home = join(TEMPLATES, name);
  const folder = join(home, digest);
  if (existsSync(folder)) return folder;

  await mkdir(home, { recursive: true });
  const draft = await mkdtemp(join(TEMPLATES, "draft-"));
  try {
    await make(join(draft, name));
    await rename(join(draft, name), folder);
  } catch (error) {
    // Unless another process has finished the same template meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  for (const outdated of await readdir(home)) {
    if (outdated !== digest) await rm(join(home, outdated), { recursive: true, force: true });
  }
  return folder;
}
