import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { build } from "esbuild";
import { onTestFinished } from "vitest";

/** Bundles a project's worker.js with the conditions that Cloudflare's tools use, and serves it with workerd. */
export async function startWorker(
  project: string,
  options: object,
  { date = "2025-09-01", flags = [] as string[] } = {},
) {
  const folder = await mkdtemp(join(project, "worker-"));
  await build({
    entryPoints: [join(project, "worker.js")],
    outdir: folder,
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    define: { OPTIONS: JSON.stringify(options) },
  });
  const config = `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
        )),
        (name = "internet", network = (allow = ["local"])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`;
  await writeFile(join(folder, "config.capnp"), config);

  const binary = createRequire(join(project, "worker.js"))("workerd").default;
  const child = spawn(binary, ["serve", "config.capnp", "--control-fd=3"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr!.on("data", (text) => (stderr += text));
  const [listening] = await Promise.race([
    once(child.stdio[3] as Readable, "data"),
    once(child, "close").then(() => Promise.reject(new Error(stderr))),
  ]);
  const { port } = JSON.parse(String(listening));
  return {
    child,
    get: async (path: string): Promise<any> => (await fetch(`http://127.0.0.1:${port}/${path}`)).json(),
  };
}
