import { hostname } from "node:os";
import type { Context } from "@/lib/base/json";
import type { InstanceReport } from "@/lib/engine/snapshot/protocol";
import { toClientError } from "../common/errors";
import { jittered, sleep } from "../common/timers";
import { SDK_VERSION } from "../http/identity";
import type { ServerApi } from "../http/server-api";
import type { ClientParts } from "../store/client-parts";
import { Counts } from "./counts";
import { seenContextsFor, type SeenContexts } from "./seen-contexts";

/** Soon enough to watch a change arrive, yet after the other instances have had theirs pushed. */
const ACKNOWLEDGE_DELAY_MS = 200;

/** The first report comes early, so that someone trying Dimmer out sees their service's data at once. */
const FIRST_REPORT_MS = 3_000;

/** Tells the server what this instance has applied, read and seen. A failure here never touches a read. */
export class Telemetry {
  readonly counts: Counts | undefined;
  readonly contexts: SeenContexts | undefined;
  private readonly stopping = new AbortController();
  private started = false;
  private acknowledgementDue: NodeJS.Timeout | undefined;
  /** Reports go one at a time, so that an earlier one cannot overwrite a later. */
  private lastReport: Promise<void> = Promise.resolve();
  private lastFlush: Promise<void> = Promise.resolve();

  constructor(
    private readonly server: ServerApi,
    private readonly parts: ClientParts,
  ) {
    if (parts.settings.telemetry.counts) this.counts = new Counts();
    this.contexts = seenContextsFor(parts);
  }

  start(): void {
    if (this.started || this.stopping.signal.aborted) return;
    this.started = true;
    const { settings, store, status } = this.parts;
    if (settings.telemetry.acknowledgements) {
      store.moves.add(() => this.acknowledgeSoon());
      status.changes.add(() => this.acknowledgeSoon());
    }
    void this.reportAtIntervals();
  }

  register(contexts: readonly Context[]): void {
    for (const context of contexts) this.contexts?.register(context);
  }

  /** Waits for a flush that is under way, so that no context is sent twice. */
  flushContexts(): Promise<void> {
    const flush = this.lastFlush.then(() => this.contexts?.flushTo(this.server));
    this.lastFlush = flush.catch(() => {});
    return flush;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.reportEverything();
  }

  private async reportAtIntervals(): Promise<void> {
    const { signal } = this.stopping;
    const { intervalMs } = this.parts.settings.telemetry;
    await sleep(jittered(Math.min(FIRST_REPORT_MS, intervalMs)), signal);
    while (!signal.aborted) {
      await Promise.all([this.isConnected() && this.reportEverything(), sleep(intervalMs, signal)]);
    }
  }

  private acknowledgeSoon(): void {
    this.acknowledgementDue ??= setTimeout(
      () => void this.acknowledge(),
      jittered(ACKNOWLEDGE_DELAY_MS),
    ).unref();
  }

  private async acknowledge(): Promise<void> {
    await this.lastReport;
    this.acknowledgementDue = undefined;
    // Without counts, whose gathering takes time in proportion to the number of flags.
    if (this.isConnected()) await this.report(undefined);
  }

  private isConnected(): boolean {
    const { state } = this.parts.status;
    return state === "connected" || state === "falling_back";
  }

  private async reportEverything(): Promise<void> {
    const { settings, status } = this.parts;
    const reports =
      status.refreshedAt !== null && (settings.telemetry.acknowledgements || settings.telemetry.counts);
    await Promise.all([
      reports && this.report(this.counts),
      this.flushContexts().catch((cause) => this.noteFailure(cause)),
    ]);
  }

  private report(counts: Counts | undefined): Promise<void> {
    return (this.lastReport = this.lastReport.then(async () => {
      const rows = counts?.take();
      try {
        await this.server.post("/api/v1/instances/report", { ...this.describeInstance(), counts: rows });
      } catch (cause) {
        if (rows && toClientError(cause).code !== "request_refused") counts?.putBack(rows);
        this.noteFailure(cause);
      }
    }));
  }

  private describeInstance(): InstanceReport {
    const { settings, store, status } = this.parts;
    const streaming =
      status.state === "connected" && settings.origin.kind === "server" && settings.origin.stream;
    return {
      instance_id: this.server.instanceId,
      service: settings.service ?? "unnamed",
      hostname: hostname(),
      sdk_version: SDK_VERSION,
      connection: this.stopping.signal.aborted ? "closed" : streaming ? "stream" : "polling",
      applied: (settings.telemetry.acknowledgements && store.position) || undefined,
      clock_skew_ms: store.clock.skewMs ?? undefined,
    };
  }

  private noteFailure(cause: unknown): void {
    const { diagnostics } = this.parts;
    if (toClientError(cause).code === "request_refused")
      diagnostics.warnOnce("The server refused a report.", cause);
    else diagnostics.log("debug", "A report did not arrive.", cause);
  }
}
