import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { acceptsEncoding } from "../router/encoding";
import { matchesEtag } from "../router/etag";
import { send } from "../router/reply";
import type { Handler } from "./guard";
import { FILE_HEADERS } from "./security-headers";

/** Best first, each with the ending that the build gives its copy of a file. */
const ENCODINGS = [
  ["br", ".br"],
  ["gzip", ".gz"],
] as const;

const CONTENT_TYPES: Partial<Record<string, string>> = {
  ".js": "application/javascript; charset=UTF-8",
  ".css": "text/css; charset=UTF-8",
};

/**
 * Answers for Next's scripts and styles with the copies that the build has compressed: Next knows only gzip, and
 * would compress each file for every request. Whatever has no copy that the client accepts goes on to `next`.
 */
export async function withCompressedFiles(directory: string, next: Handler): Promise<Handler> {
  // Without scripts, the API and the plain kill and boost pages still work, so the server must start.
  const names = await readdir(directory, { recursive: true }).catch(() => []);
  const files = new Map(
    names.map((name) => [`/_next/static/${name.replaceAll(sep, "/")}`, join(directory, name)]),
  );

  return async (incoming, outgoing) => {
    const { method, url = "", headers } = incoming;
    const [path = ""] = url.split("?");
    const type = CONTENT_TYPES[extname(path)];
    if (!type || !files.has(path) || (method !== "GET" && method !== "HEAD")) return next(incoming, outgoing);

    outgoing.setHeader("vary", "accept-encoding");
    for (const [encoding, ending] of ENCODINGS) {
      const file = acceptsEncoding(headers["accept-encoding"], encoding) && files.get(path + ending);
      // A build in the same folder may have removed it.
      const body = file && (await readFile(file).catch(() => undefined));
      if (!body) continue;
      const etag = `"${createHash("sha1").update(body).digest("base64url")}"`;
      // A file's name changes with its content.
      const cache = { etag, "cache-control": "public, max-age=31536000, immutable" };
      if (matchesEtag(headers["if-none-match"], etag)) return send(outgoing, { status: 304, headers: cache });
      return send(outgoing, {
        status: 200,
        headers: { ...cache, ...FILE_HEADERS, "content-type": type, "content-encoding": encoding },
        body,
      });
    }
    return next(incoming, outgoing);
  };
}
