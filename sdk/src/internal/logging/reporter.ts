import type { LoggerReport } from "@/lib/engine/snapshot/protocol";
import type { DiscoveredLogger } from "./adapter";
import type { LoggingHost } from "./host";

type Item = LoggerReport["loggers"][number];

/** Far below the server's limits on a report, even when every name is as long as it may be. */
const BATCH_SIZE = 1_000;

/** Tells the server which loggers exist. What could not be sent waits for the next flush. */
export class LoggerReporter {
  readonly #known = new Map<string, Item>();
  readonly #pending = new Map<string, Item>();
  readonly #host: LoggingHost;
  #sending: Promise<void> = Promise.resolve();
  #busy = false;
  #failing = false;

  constructor(host: LoggingHost) {
    this.#host = host;
  }

  add({ name, level = null, inherited }: DiscoveredLogger): void {
    if (!this.#host.reportLoggers) return;
    const item = {
      id: name,
      level: inherited ? null : level,
      resolved_level: level,
      service: this.#host.service ?? null,
    };
    this.#known.set(name, item);
    this.#pending.set(name, item);
  }

  /** Queues every logger again, which keeps its "last seen" true. */
  renew(): void {
    for (const [name, item] of this.#known) this.#pending.set(name, item);
  }

  /** Never rejects. A flush that is under way also sends what was added since it began. */
  flush(): Promise<void> {
    if (!this.#busy) this.#sending = this.#send();
    return this.#sending;
  }

  async #send(): Promise<void> {
    this.#busy = true;
    try {
      while (this.#pending.size > 0) {
        const loggers = [...this.#pending.values()].slice(0, BATCH_SIZE);
        await this.#host.reportLoggers?.({ loggers });
        for (const item of loggers) if (this.#pending.get(item.id) === item) this.#pending.delete(item.id);
        this.#failing = false;
      }
    } catch (error) {
      if (!this.#failing) this.#host.warn("Could not report loggers; they are kept for a retry.", error);
      this.#failing = true;
    } finally {
      this.#busy = false;
    }
  }
}
