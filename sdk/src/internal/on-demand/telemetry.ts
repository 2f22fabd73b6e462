import type { Context } from "@/lib/base/json";
import type { InstanceReport } from "@/lib/engine/snapshot/protocol";
import { toClientError } from "../common/errors";
import { SDK_VERSION } from "../http/identity";
import type { ClientParts } from "../store/client-parts";
import { Counts } from "../telemetry/counts";
import { seenContextsFor, type SeenContexts } from "../telemetry/seen-contexts";
import type { FetchServerApi } from "./server-api";

/** Reports what was read and seen, alongside a request for the snapshot. */
export class OnDemandTelemetry {
  readonly counts: Counts | undefined;
  readonly contexts: SeenContexts | undefined;
  /** Made on first use, since a worker has no randomness while its modules load. */
  private instanceId: string | undefined;
  private reportedAt = -Infinity;

  constructor(
    private readonly server: FetchServerApi,
    private readonly parts: ClientParts,
  ) {
    if (parts.settings.telemetry.counts) this.counts = new Counts();
    this.contexts = seenContextsFor(parts);
  }

  start(): void {}

  register(contexts: readonly Context[]): void {
    for (const context of contexts) this.contexts?.register(context);
  }

  async flushContexts(): Promise<void> {
    await this.contexts?.flushTo(this.server);
  }

  /** Never rejects. */
  async reportIfDue(): Promise<void> {
    const { settings, store } = this.parts;
    if (!store.engine || Date.now() - this.reportedAt < settings.telemetry.intervalMs) return;
    this.reportedAt = Date.now();
    await this.report("polling");
  }

  stop(): Promise<void> {
    return this.report("closed");
  }

  private async report(connection: InstanceReport["connection"]): Promise<void> {
    await Promise.all(
      [this.sendCounts(connection), this.flushContexts()].map((sending) =>
        sending.catch((cause) => this.parts.diagnostics.log("debug", "A report did not arrive.", cause)),
      ),
    );
  }

  /** It acknowledges no version: an idle worker would seem to lag, though it catches up before it next reads. */
  private async sendCounts(connection: InstanceReport["connection"]): Promise<void> {
    const counts = this.counts?.take();
    if (!counts?.length) return;
    const report: InstanceReport = {
      instance_id: (this.instanceId ??= crypto.randomUUID()),
      service: this.parts.settings.service ?? "unnamed",
      sdk_version: SDK_VERSION,
      connection,
      counts,
    };
    try {
      await this.server.post("/api/v1/instances/report", report);
    } catch (cause) {
      if (toClientError(cause).code !== "request_refused") this.counts?.putBack(counts);
      throw cause;
    }
  }
}
