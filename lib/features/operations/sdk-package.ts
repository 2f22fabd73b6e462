import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { DimmerError } from "@/lib/base/errors";
import { matchesEtag } from "@/lib/http/router/etag";
import type { Route } from "@/lib/http/router/route";
import { defineService } from "@/lib/kernel/runtime/runtime";

interface SdkPackage {
  bytes: Buffer;
  etag: string;
}

async function readPackage(packageRoot: string): Promise<SdkPackage> {
  try {
    const bytes = await readFile(join(packageRoot, "dist/sdk/dimmer-sdk.tgz"));
    return { bytes, etag: `"${createHash("sha256").update(bytes).digest("base64url")}"` };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    throw new DimmerError("not_found", "This server was built without the SDK. Run `npm run build`.");
  }
}

/** Read once, since anyone may ask for it. A failure is not kept, so a later build is found. */
const sdkPackage = defineService("sdk-package", ({ settings }) => {
  let reading: Promise<SdkPackage> | undefined;
  return () =>
    (reading ??= readPackage(settings.packageRoot).catch((error: unknown) => {
      reading = undefined;
      throw error;
    }));
});

export const sdkPackageRoute: Route = {
  method: "GET",
  path: "/sdk/dimmer-sdk.tgz",
  summary: "The Node SDK that matches this server, as a tarball to save and install with npm.",
  public: true,
  async handle({ runtime, incoming, outgoing }) {
    // The address stays the same across upgrades, so a cache must ask each time, also after a 404.
    outgoing.setHeader("cache-control", "no-cache, no-transform");
    const { bytes, etag } = await sdkPackage(runtime)();
    if (matchesEtag(incoming.headers["if-none-match"], etag)) return { status: 304, headers: { etag } };
    const headers = {
      etag,
      "content-type": "application/gzip",
      "content-disposition": 'attachment; filename="dimmer-sdk.tgz"',
    };
    return { status: 200, headers, body: bytes };
  },
};
