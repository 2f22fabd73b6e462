import { execFile } from "node:child_process";
import { mkdir, rm } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { temporaryDirectory } from "./data-directory";

/** A newcomer's shell: an empty folder, no settings, and an npm that can reach no registry. */
export async function openTerminal() {
  const home = await temporaryDirectory();
  const folder = join(home, "my service");
  await mkdir(folder);
  const env = {
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
    HOME: home,
    npm_config_registry: "http://127.0.0.1:9",
    npm_config_offline: "true",
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
  } as any;
  return {
    folder,
    /** Rejects if the last command fails. */
    async paste(commands: string) {
      const { stdout, stderr } = await promisify(execFile)("sh", ["-c", commands], { cwd: folder, env });
      return { stdout, stderr };
    },
    close: () => rm(home, { recursive: true, force: true }),
  };
}

export type Terminal = Awaited<ReturnType<typeof openTerminal>>;
