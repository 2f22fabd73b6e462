import { once } from "node:events";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withCompressedFiles } from "@/lib/http/dashboard/static-files";
import { compressFiles } from "@/scripts/compress.mjs";

const SCRIPT = "console.log('compressible');\n".repeat(100);
let directory: string;
let server: Server;

beforeAll(async () => {
  directory = await mkdtemp(join(tmpdir(), "dimmer-static-"));
  await mkdir(join(directory, "chunks"));
  await writeFile(join(directory, "chunks/a.js"), SCRIPT);
  await compressFiles(directory);
  const handler = await withCompressedFiles(
    directory,
    async (_incoming, outgoing) => void outgoing.end("Next"),
  );
  await once((server = createServer(handler).listen(0, "127.0.0.1")), "listening");
});
afterAll(async () => {
  server.close().closeAllConnections();
  await rm(directory, { recursive: true });
});

function get(accepted: string, headers: object = {}, path = "chunks/a.js?v=1") {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/_next/static/${path}`;
  return fetch(url, { headers: { "accept-encoding": accepted, ...headers } });
}

test.each([
  ["gzip, deflate, br, zstd", "br", SCRIPT],
  ["gzip, deflate", "gzip", SCRIPT],
  ["br;q=0, GZIP;q=0.5", "gzip", SCRIPT],
  ["identity", null, "Next"],
])("a client that accepts %s gets %s", async (accepted, encoding, text) => {
  const response = await get(accepted);
  expect(response.headers.get("content-encoding")).toBe(encoding);
  expect(response.headers.get("vary")).toBe("accept-encoding");
  expect(await response.text()).toBe(text);
});

test("each encoding has its own ETag", async () => {
  const known = { "if-none-match": (await get("br")).headers.get("etag") };
  expect([(await get("br", known)).status, (await get("gzip", known)).status]).toEqual([304, 200]);
});

test("a worker's script carries a policy of its own", async () => {
  expect((await get("br")).headers.get("content-security-policy")).toBe("default-src 'self'");
});

test("a file of another build is left to Next", async () => {
  expect(await (await get("br", {}, "chunks/gone.js")).text()).toBe("Next");
});

test("a missing folder does not keep the server from starting", async () => {
  await expect(withCompressedFiles(join(directory, "gone"), async () => {})).resolves.toBeTypeOf("function");
});
