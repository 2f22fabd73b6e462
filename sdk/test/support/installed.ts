import { cp, mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { startProcess } from "@/test/support/process";
import { buildSdk } from "../../build.mjs";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** A project outside the checkout, with a fresh build of the SDK and only `libraries` installed. */
export function useInstalledSdk({ types = false, libraries = [] as string[] } = {}) {
  let scripts = 0;
  const project = {
    folder: "",
    packageFolder: "",
    /** Starts a script in the project. It is killed after the test, if it is still running. */
    async start(
      code: string,
      variables: Record<string, string> = {},
      { extension = "mjs", flags = [] as string[] } = {},
    ) {
      const file = join(project.folder, `script-${++scripts}.${extension}`);
      await writeFile(file, code);
      const running = startProcess([...flags, file], variables);
      onTestFinished(() => void running.child.kill("SIGKILL"));
      return running;
    },
    /** Runs a script until it ends by itself. */
    async run(
      ...args: [
        code: string,
        variables?: Record<string, string>,
        options?: { extension?: string; flags?: string[] },
      ]
    ) {
      const running = await project.start(...args);
      return { code: await running.exited, ...running.printed };
    },
  };
  beforeAll(async () => {
    project.folder = await mkdtemp(join(tmpdir(), "dimmer-sdk-project-"));
    project.packageFolder = join(project.folder, "node_modules/@dimmer/sdk");
    await buildSdk({ types, outdir: join(project.packageFolder, "dist") });
    for (const file of ["package.json", "README.md", "LICENSE"]) {
      await cp(join(ROOT, "sdk", file), join(project.packageFolder, file));
    }
    for (const library of libraries) {
      const link = join(project.folder, "node_modules", library);
      await mkdir(dirname(link), { recursive: true });
      await symlink(join(ROOT, "node_modules", library), link);
    }
  }, 300_000);
  afterAll(() => rm(project.folder, { recursive: true, force: true }));
  return project;
}
