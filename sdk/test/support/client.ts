import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createClient, type ClientOptions, type ConnectionState, type FlagChange } from "@dimmer/sdk";
import { onTestFinished } from "vitest";

/** A client that is closed after the test, with a record of all that it says. */
export function testClient(options: ClientOptions) {
  const logged = { warn: [] as string[], error: [] as string[] };
  const logger = {
    warn: (line: string) => logged.warn.push(line),
    error: (line: string) => logged.error.push(line),
  };
  const dimmer = createClient({ logger, maxReconnectDelayMs: 100, ...options });
  const states: ConnectionState[] = [];
  const changes: FlagChange[] = [];
  dimmer.onConnectionStateChange((state) => states.push(state));
  dimmer.flags.onChange((change) => changes.push(change));
  onTestFinished(() => dimmer.close());
  return { dimmer, logged, states, changes };
}

export async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), "dimmer-sdk-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** One text as editors and shells save it. */
export function savedForms(text: string): [string, Buffer][] {
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  return [
    ["UTF-8 with a BOM", Buffer.from(`\uFEFF${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
  ];
}
