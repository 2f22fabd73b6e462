import { AsyncLocalStorage } from "node:async_hooks";
import { createHmac } from "node:crypto";
import { createRequire } from "node:module";
import { resolve } from "node:path";

/** The small things that Node has and web runtimes lack. Their build takes `platform.web.ts` in place of this file. */
export interface Platform {
  variable(name: string): string | undefined;
  absolutePath(...steps: string[]): string;
  asyncStorage<T>(): AsyncLocalStorage<T>;
  /** The CommonJS modules that the program has loaded, by path. */
  loadedModules(): Record<string, { loaded: boolean; exports: unknown } | undefined>;
  writeLine(line: string): void;
  base64url(text: string): string;
  /** HMAC-SHA256, in base64url. */
  sign(secret: string, message: string): string;
  remoteCacheMs: number;
}

export const platform: Platform = {
  variable: (name) => process.env[name],
  absolutePath: resolve,
  asyncStorage: () => new AsyncLocalStorage(),
  loadedModules: () => createRequire(process.execPath).cache,
  writeLine: (line) => void process.stdout.write(line),
  base64url: (text) => Buffer.from(text).toString("base64url"),
  sign: (secret, message) => createHmac("sha256", secret).update(message).digest("base64url"),
  remoteCacheMs: 5_000,
};
