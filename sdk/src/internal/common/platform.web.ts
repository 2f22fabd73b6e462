import type { AsyncLocalStorage } from "node:async_hooks";
import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { DimmerClientError } from "./errors";
import type { Platform } from "./platform";

interface AsyncHooks {
  AsyncLocalStorage?: typeof AsyncLocalStorage;
}

/** What some web runtimes add of Node's. */
const host = globalThis as AsyncHooks & {
  process?: {
    env?: Record<string, string | undefined>;
    getBuiltinModule?(name: string): AsyncHooks | undefined;
  };
};

function base64url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export const platform: Platform = {
  variable: (name) => host.process?.env?.[name],
  absolutePath: (...steps) => steps.join("/"),
  asyncStorage() {
    const Storage =
      host.AsyncLocalStorage ?? host.process?.getBuiltinModule?.("node:async_hooks")?.AsyncLocalStorage;
    if (Storage) return new Storage();
    // Anything less would lose the context at the first await, or give it to another request.
    const message = "inContext needs AsyncLocalStorage, which this runtime lacks: use withContext.";
    throw new DimmerClientError("configuration", message);
  },
  loadedModules: () => ({}),
  writeLine: (line) => console.log(line.trimEnd()),
  base64url: (text) => base64url(new TextEncoder().encode(text)),
  sign: (secret, message) => base64url(hmac(sha256, secret, message)),
  // The cache shares answers that are still on their way, and a worker cancels those when their request ends.
  remoteCacheMs: 0,
};
