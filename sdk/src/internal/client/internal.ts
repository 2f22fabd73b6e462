import type { Engine } from "@/lib/engine/types";
import type { ClientOptions } from "../common/options";
import { platform } from "../common/platform";
import type { DimmerClient } from "./types";

/** Registered, so that a subpath loaded by `import` finds it on a client loaded by `require`. */
export const ENGINE = Symbol.for("dimmer.engine");
export const SERVER_URL = Symbol.for("dimmer.serverUrl");

/** For this package's own adapters. */
export function engineOf(client: DimmerClient): Engine | null {
  return (client as { [ENGINE]?: () => Engine | null })[ENGINE]?.() ?? null;
}

export function isClient(source: DimmerClient | ClientOptions): source is DimmerClient {
  return "initialize" in source;
}

/** For adapters that can wait before each read. It rejects only while there is nothing to serve. */
export async function makeFresh(client: DimmerClient): Promise<void> {
  try {
    await client.initialize();
  } catch (error) {
    if (client.version === null) throw error;
  }
}

/** The first server of a client, or of the client that these options would make. It needs no key. */
export function serverUrlOf(source: DimmerClient | ClientOptions): string | undefined {
  if (isClient(source)) return (source as { [SERVER_URL]?: string })[SERVER_URL];
  const addresses = [source.url ?? []].flat().join(",") || platform.variable("DIMMER_URL");
  return addresses?.split(/[\s,]+/).find(Boolean);
}
