import { isRecord, type Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";
import { HOUR_MS } from "@/lib/base/time";
import { withoutCredentials } from "@/lib/engine/context/credentials";
import { namesRead } from "@/lib/engine/names-read";
import type { ContextReport } from "@/lib/engine/snapshot/protocol";
import { overlay } from "../common/contexts";
import type { Diagnostics } from "../common/diagnostics";
import { toClientError } from "../common/errors";
import { unref } from "../common/timers";
import type { ServerApi } from "../http/server-api";
import type { ClientParts } from "../store/client-parts";
import { publicJson } from "./private-attributes";
import { shapesOf } from "./shapes";

/** Sampling costs at most this many looks a second, however many flags are read. */
const LOOKS_PER_SECOND = 100;
/** The dashboard needs only examples, so sampling pauses once this many contexts wait for the next report. */
const MAX_SAMPLED = 200;
/** With `register`, the queue may grow to these. */
const MAX_QUEUED = LIMITS.contextsPerEnvironment;
const MAX_QUEUED_LENGTH = 4 * MIB;
/** As many contexts of the largest size as one request may carry. */
const BATCH_SIZE = Math.floor((0.8 * LIMITS.reportBodyBytes) / LIMITS.contextBytes);
/** What has been sent is not sampled again for this long. */
const REMEMBER_MS = HOUR_MS;

/**
 * Identifies a context by its keys, so that a changing attribute such as a request's path does not make it a new one.
 */
function identityOf(context: Context, json: string): string {
  const keys = Object.entries(context).flatMap(([name, value]) => {
    const key = isRecord(value)
      ? value.key
      : name === "distinctId" || name === "targetingKey"
        ? value
        : undefined;
    return key === undefined || name === "service" ? [] : [[name, key]];
  });
  return keys.length > 0 ? JSON.stringify(keys) : json;
}

/** Contexts, or their shapes, that wait to be reported. Private attributes and credentials never enter the queue. */
export class SeenContexts {
  /** The hot path reads this, and calls `look` only while it is above zero. */
  looksLeft = LOOKS_PER_SECOND;
  private refill: NodeJS.Timeout | undefined;
  private lastContext: Context | undefined;
  private lastBase: Context | undefined;
  /** JSON by identity. */
  private readonly queue = new Map<string, string>();
  private queuedLength = 0;
  private readonly sent = new Set<string>();
  private sentSince = Date.now();

  constructor(
    private readonly shapesOnly: boolean,
    private readonly privateAttributes: readonly string[],
    private readonly diagnostics: Diagnostics,
    /** A class's getter may do work, such as a query, so a report calls only those that rules read. */
    private readonly isReadByRules: (name: string) => boolean,
  ) {}

  look(context: Context, base: Context): void {
    // One request reads many flags for the same context.
    if (context === this.lastContext && base === this.lastBase) return;
    this.lastContext = context;
    this.lastBase = base;
    this.looksLeft = this.queue.size < MAX_SAMPLED ? this.looksLeft - 1 : 0;
    this.refill ??= unref(
      setTimeout(() => {
        this.looksLeft = LOOKS_PER_SECOND;
        this.refill = this.lastContext = this.lastBase = undefined;
      }, 1_000),
    );
    for (const [id, json] of this.entriesOf(context, base)) {
      if (!this.sent.has(id)) this.enqueue(id, json);
    }
  }

  register(context: Context): void {
    for (const [id, json] of this.entriesOf(context, {})) {
      if (!this.enqueue(id, json))
        this.diagnostics.warnOnce("Contexts are dropped: call flushContexts() more often.");
    }
  }

  async flushTo(server: Pick<ServerApi, "post">): Promise<void> {
    let refused: Error | undefined;
    await this.flush(async (report) => {
      await server.post("/api/v1/contexts/bulk", report).catch((cause) => {
        // A batch that the server will never take must not block those behind it.
        if (toClientError(cause).code !== "request_refused") throw cause;
        refused = cause;
      });
    });
    if (refused) throw refused;
  }

  /** Sends the queue in batches. What `send` rejects stays for the next time. */
  private async flush(send: (report: ContextReport) => Promise<void>): Promise<void> {
    const entries = [...this.queue];
    if (this.sent.size >= MAX_QUEUED || Date.now() - this.sentSince > REMEMBER_MS) {
      this.sent.clear();
      this.sentSince = Date.now();
    }
    while (entries.length > 0) {
      const batch = entries.splice(0, BATCH_SIZE);
      await send({ [this.shapesOnly ? "shapes" : "contexts"]: batch.map(([, json]) => JSON.parse(json)) });
      for (const [id, json] of batch) {
        this.sent.add(id);
        if (this.queue.get(id) === json && this.queue.delete(id)) this.queuedLength -= json.length;
      }
    }
  }

  private enqueue(id: string, json: string): boolean {
    const replaced = this.queue.get(id);
    const length = this.queuedLength + json.length - (replaced?.length ?? 0);
    if (length > MAX_QUEUED_LENGTH || (replaced === undefined && this.queue.size >= MAX_QUEUED)) return false;
    this.queue.set(id, json);
    this.queuedLength = length;
    return true;
  }

  private entriesOf(context: Context, base: Context): [id: string, json: string][] {
    try {
      if (!isRecord(context)) return [];
      const whole = publicJson(overlay(base, context), this.privateAttributes, this.isReadByRules);
      const plain = withoutCredentials(JSON.parse(whole));
      const json = JSON.stringify(plain);
      if (new TextEncoder().encode(json).length > LIMITS.contextBytes)
        throw new RangeError(`It is over ${LIMITS.contextBytes} bytes.`);
      if (!this.shapesOnly) return json === "{}" ? [] : [[identityOf(plain, json), json]];
      return shapesOf(plain).map((shape) => [`${shape.type} ${shape.attribute}`, JSON.stringify(shape)]);
    } catch (cause) {
      this.diagnostics.warnOnce(
        "A context cannot be reported to the dashboard. Flags are evaluated as usual.",
        cause,
      );
      return [];
    }
  }
}

/** Nothing, if the options say not to report contexts. */
export function seenContextsFor({ settings, store, diagnostics }: ClientParts): SeenContexts | undefined {
  const { contexts } = settings.telemetry;
  if (!contexts) return undefined;
  const isReadByRules = (name: string): boolean => store.engine !== null && namesRead(store.engine).has(name);
  return new SeenContexts(contexts === "shapes", settings.privateAttributes, diagnostics, isReadByRules);
}
