import { randomUUID } from "node:crypto";
import { ServerApi } from "../http/server-api";
import { DatadirSource } from "../sources/datadir";
import { ServerSource } from "../sources/server";
import { NO_SOURCE, type ClientParts, type Source } from "../sources/source";
import { Telemetry } from "../telemetry/telemetry";

interface Wiring {
  source: Source;
  server: ServerApi | null;
  telemetry: Telemetry | null;
}

/** The parts that depend on where snapshots come from. An offline client has no means to send anything. */
export function connectToOrigin(parts: ClientParts): Wiring {
  const { origin } = parts.settings;
  if (origin.kind !== "server") {
    const source = origin.kind === "datadir" ? new DatadirSource(origin, parts) : NO_SOURCE;
    return { source, server: null, telemetry: null };
  }
  const server = new ServerApi(origin, randomUUID(), parts);
  return { source: new ServerSource(origin, server, parts), server, telemetry: new Telemetry(server, parts) };
}
