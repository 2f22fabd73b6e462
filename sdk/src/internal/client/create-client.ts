import type { Context } from "@/lib/base/json";
import type { LoggerReport } from "@/lib/engine/snapshot/protocol";
import type { Engine } from "@/lib/engine/types";
import { browserFlagDetails, browserFlags } from "../browser/browser-flags";
import { ContextSource } from "../common/contexts";
import { Diagnostics } from "../common/diagnostics";
import { DimmerClientError, handled } from "../common/errors";
import type { ClientOptions } from "../common/options";
import { resolveSettings } from "../common/settings";
import { Status } from "../common/status";
import { keepAliveFor, within } from "../common/timers";
import { createLogging } from "../logging/logging";
import { FlagChanges } from "../reading/changes";
import { ContextWarnings } from "../reading/context-warnings";
import { Evaluator } from "../reading/evaluator";
import { createFlags } from "../reading/flags";
import { RemoteEvaluator } from "../reading/remote";
import { checkSnapshot } from "../store/format";
import { SnapshotStore } from "../store/store";
import { ENGINE, SERVER_URL } from "./internal";
import type { BoundClient, DimmerClient } from "./types";
import { connectToOrigin } from "./wiring";

/** How long `close()` lets the last reports take: a server that is away must not hold up a shutdown. */
const CLOSE_TIMEOUT_MS = 2_000;

/**
 * Creates a client. It opens nothing before `initialize()`, and throws only if the options are wrong.
 *
 * @example
 * const dimmer = createClient({ url, sdkKey, service: "checkout" });
 * await dimmer.initialize();
 * dimmer.flags.isEnabled("new-checkout", { user: { key: "u1" } });
 */
export function createClient(options: ClientOptions = {}): Required<DimmerClient> {
  return buildClient(options);
}

/** @param readAfterClose A warning for a client that someone other than its reader may close. */
export function buildClient(options: ClientOptions, readAfterClose?: string): Required<DimmerClient> {
  const settings = resolveSettings(options);
  const diagnostics = new Diagnostics(options.logger);
  const status = new Status(diagnostics);
  const store = new SnapshotStore(diagnostics);
  const { lifecycle, server, telemetry, onRead } = connectToOrigin({ settings, store, status, diagnostics });
  const warnings = new ContextWarnings(diagnostics);
  const evaluator = new Evaluator(store, diagnostics, warnings, telemetry, options.onExposure);
  const remote = new RemoteEvaluator(server, store, settings, warnings);
  const changes = new FlagChanges(store, status, diagnostics);
  const root = ContextSource.root(
    { ...options, service: settings.service },
    diagnostics,
    warnings.listener(),
  );
  evaluator.onRead = onRead;

  const {
    logging,
    endExpiredBoosts,
    close: closeLogging,
  } = createLogging({
    service: settings.service,
    instance: server?.instanceId,
    clock: store.clock,
    engine: () => store.engine,
    onEngineChange: (listener) => store.engineChanges.add(listener),
    initialize,
    refresh: () => lifecycle.refresh(),
    context: (explicit) => root.resolve(explicit),
    onWarning: warnings.listener("a level rule or a boost"),
    reportLoggers:
      server && (async (body: LoggerReport) => void (await server.post("/api/v1/loggers/bulk", body))),
    warn: (message, cause) => diagnostics.log("warn", message, cause),
  });

  function initialize(): Promise<void> {
    telemetry?.start();
    endExpiredBoosts();
    return lifecycle.initialize();
  }

  function view(contextSource: ContextSource): BoundClient {
    return {
      flags: createFlags({
        contextSource,
        evaluator,
        changes,
        diagnostics,
        onNoDefault: settings.onNoDefault,
      }),
      remote: remote.within(contextSource),
      logging: {
        levelFor: (logger, context) => logging.levelFor(logger, contextSource.resolve(context)),
        shouldLog: (logger, level, context) =>
          logging.shouldLog(logger, level, contextSource.resolve(context)),
      },
      withContext: (context) => view(contextSource.bind(context)),
      resolveContext: (context) => ({ ...contextSource.resolve(context) }),
    };
  }

  function setSnapshot(snapshot: unknown): void {
    if (settings.origin.kind !== "snapshot") {
      throw new DimmerClientError("configuration", "setSnapshot needs a client created with { snapshot }.");
    }
    // A copy, since the caller may go on editing it.
    store.replace(structuredClone(checkSnapshot(snapshot, "The snapshot")), "manual");
    status.succeeded("connected");
  }

  function engineToRead(): Engine | null {
    evaluator.onRead?.();
    return store.engine;
  }

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    if (readAfterClose) evaluator.onRead = () => diagnostics.warnOnce(readAfterClose);
    await within(CLOSE_TIMEOUT_MS, Promise.allSettled([closeLogging(), lifecycle.stop(), telemetry?.stop()]));
    server?.close();
  }

  if (settings.origin.kind === "snapshot") setSnapshot(options.snapshot);

  const client: Required<DimmerClient> = {
    ...view(root),
    logging: { ...logging, refresh: () => handled(keepAliveFor(logging.refresh())) },
    get connectionState() {
      return lifecycle.state();
    },
    get lastSuccessfulRefresh() {
      return status.refreshedAt === null ? null : new Date(status.refreshedAt);
    },
    get clockSkewMs() {
      return store.clock.skewMs;
    },
    instanceId: server?.instanceId ?? null,
    get environment() {
      return store.environment;
    },
    get version() {
      return store.position?.version ?? null;
    },
    initialize,
    refresh: () => lifecycle.refresh(),
    close: () => (closing ??= close()),
    inContext: (context, fn) => root.run(context, fn),
    register: (contexts) => telemetry?.register([contexts].flat() as Context[]),
    flushContexts: () => handled(keepAliveFor(telemetry?.flushContexts() ?? Promise.resolve())),
    stats: () => ({ evaluations: evaluator.evaluations, cacheHits: remote.hits, cacheMisses: remote.misses }),
    onConnectionStateChange: (listener) => status.changes.add(listener),
    onUpdate: (listener) => store.updates.add(listener),
    getSnapshot: () => structuredClone(store.snapshot()),
    setSnapshot,
    browserFlags: (visitor) => browserFlags(engineToRead(), visitor),
    browserFlagDetails: (visitor) => browserFlagDetails(engineToRead(), visitor),
  };
  const serverUrl = settings.origin.kind === "server" ? settings.origin.urls[0] : undefined;
  return Object.assign(client, { [ENGINE]: () => store.engine, [SERVER_URL]: serverUrl });
}
