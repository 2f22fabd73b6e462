import { randomUUID } from "node:crypto";
import { ServerApi } from "../http/server-api";
import { DatadirSource } from "../sources/datadir";
import { ServerSource } from "../sources/server";
import { NO_SOURCE } from "../sources/source";
import type { ClientParts } from "../store/client-parts";
import { Telemetry } from "../telemetry/telemetry";
import { FreezeWatch } from "./freeze";
import { Lifecycle } from "./lifecycle";

const READ_IN_BUILD =
  "A flag was read during `next build`, so a static page will keep its value, even after a kill. " +
  'Await connection() from "next/server" before reading flags.';

export interface Wiring {
  lifecycle: Pick<Lifecycle, "initialize" | "refresh" | "stop" | "state">;
  server: (Pick<ServerApi, "post" | "close"> & { instanceId?: string }) | null;
  telemetry: Pick<Telemetry, "counts" | "contexts" | "start" | "register" | "flushContexts" | "stop"> | null;
  /** Called whenever a flag is read. */
  onRead?: () => void;
}

/** The parts that depend on where snapshots come from. An offline client has no means to send anything. */
export function connectToOrigin(parts: ClientParts): Wiring {
  const { settings, store, status, diagnostics } = parts;
  const { origin } = settings;
  if (origin.kind !== "server") {
    const source = origin.kind === "datadir" ? new DatadirSource(origin, parts) : NO_SOURCE;
    return {
      lifecycle: new Lifecycle(settings, source, store, status, diagnostics),
      server: null,
      telemetry: null,
    };
  }
  const server = new ServerApi(origin, randomUUID(), parts);
  const source = new ServerSource(origin, server, parts);
  const freezes = new FreezeWatch(source, server, parts);
  return {
    lifecycle: new Lifecycle(settings, source, store, status, diagnostics, freezes),
    server,
    telemetry: new Telemetry(server, parts),
    onRead:
      process.env.NEXT_PHASE === "phase-production-build"
        ? () => diagnostics.warnOnce(READ_IN_BUILD)
        : undefined,
  };
}
