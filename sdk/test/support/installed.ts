import { copyFileSync, linkSync, mkdirSync, readdirSync, readlinkSync, symlinkSync } from "node:fs";
import { cp, mkdir, mkdtemp, rename, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, inject, onTestFinished } from "vitest";
import { SDK_BUILD } from "@/scripts/build-steps.mjs";
import { installLocked } from "@/scripts/locked-packages.mjs";
import { isCurrent } from "@/scripts/stamp.mjs";
import { startProcess } from "@/test/support/process";
import { buildSdk } from "../../build.mjs";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** What running an example by hand leaves in its folder. */
const LEFTOVERS = ["node_modules", "dist", ".next"];

/** Copies a folder by hard links where it can. Symbolic links would not do: bundlers and Node follow them out. */
function linkTree(from: string, to: string) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else {
      try {
        linkSync(source, target);
      } catch {
        copyFileSync(source, target);
      }
    }
  }
}

interface Contents {
  /** Needs the SDK's types, which are slow to build unless `npm run build` has done it. */
  types?: boolean;
  /** Packages to borrow from the checkout's own `node_modules`. */
  libraries?: string[];
  /** A folder of `examples` or `test/packages`. The project gets its files and its locked dependencies. */
  from?: string;
  /** Gives a package that is installed under an alias its real name: `{ pino: "pino-8" }`. */
  aliases?: Record<string, string>;
}

/** A project outside the checkout, with a current build of the SDK and nothing else but what is asked for. */
export function useInstalledSdk({ types = false, libraries = [], from, aliases = {} }: Contents = {}) {
  let scripts = 0;
  const project = {
    folder: "",
    packageFolder: "",
    /** Starts Node in the project's folder. It is killed after the test, if it is still running. */
    node(args: string[], variables: Record<string, string> = {}) {
      const running = startProcess(args, { NEXT_TELEMETRY_DISABLED: "1", ...variables }, project.folder);
      onTestFinished(() => void running.child.kill("SIGKILL"));
      return running;
    },
    /** Starts a script in the project. */
    async start(
      code: string,
      variables: Record<string, string> = {},
      { extension = "mjs", flags = [] as string[] } = {},
    ) {
      const file = join(project.folder, `script-${++scripts}.${extension}`);
      await writeFile(file, code);
      return project.node([...flags, file], variables);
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
    const modules = join(project.folder, "node_modules");
    if (from) {
      const filter = (path: string) => !LEFTOVERS.includes(basename(path));
      await cp(join(ROOT, from), project.folder, { recursive: true, filter });
      linkTree(installLocked(from, { ...process.env, ...inject("proxyVariables") }), modules);
    }
    for (const [name, alias] of Object.entries(aliases)) {
      await rm(join(modules, name), { recursive: true, force: true });
      await mkdir(dirname(join(modules, name)), { recursive: true });
      await rename(join(modules, alias), join(modules, name));
    }
    project.packageFolder = join(modules, "@dimmer/sdk");
    const outdir = join(project.packageFolder, "dist");
    if (isCurrent(SDK_BUILD)) await cp(join(ROOT, "sdk/dist"), outdir, { recursive: true });
    else await buildSdk({ types, outdir });
    for (const file of ["package.json", "README.md", "LICENSE"]) {
      await cp(join(ROOT, "sdk", file), join(project.packageFolder, file));
    }
    for (const library of libraries) {
      const link = join(modules, library);
      await rm(link, { recursive: true, force: true });
      await mkdir(dirname(link), { recursive: true });
      await symlink(join(ROOT, "node_modules", library), link);
    }
  }, 300_000);
  afterAll(() => rm(project.folder, { recursive: true, force: true }));
  return project;
}
