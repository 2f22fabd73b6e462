import { DimmerClientError } from "../common/errors";
import { OnDemandLifecycle } from "../on-demand/lifecycle";
import { FetchServerApi } from "../on-demand/server-api";
import { OnDemandTelemetry } from "../on-demand/telemetry";
import { NO_SOURCE } from "../sources/source";
import type { ClientParts } from "../store/client-parts";
import { Lifecycle } from "./lifecycle";
import type { Wiring } from "./wiring";

/** On a web runtime nothing outlives a request, so there is no stream and no timer: requests do all the work. */
export function connectToOrigin(parts: ClientParts): Wiring {
  const { settings, store, status, diagnostics } = parts;
  const { origin } = settings;
  if (origin.kind === "datadir") {
    throw new DimmerClientError(
      "configuration",
      "This runtime has no files: pass snapshot in place of datadir.",
    );
  }
  if (origin.kind === "snapshot") {
    return {
      lifecycle: new Lifecycle(settings, NO_SOURCE, store, status, diagnostics),
      server: null,
      telemetry: null,
    };
  }
  if (origin.cacheFile || origin.agent)
    diagnostics.log("warn", "The options cacheFile and agent work only on Node.");
  const server = new FetchServerApi(origin, parts);
  const telemetry = new OnDemandTelemetry(server, parts);
  const lifecycle = new OnDemandLifecycle(server, telemetry, parts);
  return { lifecycle, server, telemetry, onRead: () => lifecycle.noticeRead() };
}
