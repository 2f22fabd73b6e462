import type { Diagnostics } from "../common/diagnostics";
import { closedError, DimmerClientError, handled } from "../common/errors";
import type { Settings } from "../common/settings";
import type { ConnectionState, Status } from "../common/status";
import { within } from "../common/timers";
import type { Source } from "../sources/source";
import type { SnapshotStore } from "../store/store";
import type { FreezeWatch } from "./freeze";

/** Starts the source once, and decides how long `initialize()` waits and how it ends. */
export class Lifecycle {
  private started = false;
  private closed = false;
  private waiting: Promise<void> | undefined;
  private gaveUp = false;
  private endWait: ((error: Error) => void) | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly source: Source,
    private readonly store: SnapshotStore,
    private readonly status: Status,
    private readonly diagnostics: Diagnostics,
    private readonly freezes?: FreezeWatch,
  ) {}

  state(): ConnectionState {
    this.freezes?.check();
    return this.status.state;
  }

  initialize(): Promise<void> {
    if (this.closed) return handled(Promise.reject(closedError()));
    if (!this.started) {
      this.source.start();
      this.freezes?.start();
    }
    this.started = true;
    this.freezes?.check();
    if (this.freezes?.catchingUp)
      return within(this.settings.initTimeoutMs, this.freezes.catchingUp).then(() => {});
    // After one timeout, a later caller such as `logging.start()` must not wait all over again.
    if (this.gaveUp || this.status.refreshedAt !== null) return Promise.resolve();
    return (this.waiting ??= handled(this.waitForSnapshot().finally(() => (this.waiting = undefined))));
  }

  refresh(): Promise<void> {
    return handled(this.closed ? Promise.reject(closedError()) : this.source.refresh());
  }

  stop(): Promise<void> {
    this.closed = true;
    this.freezes?.stop();
    this.endWait?.(closedError());
    const stopped = this.source.stop();
    this.status.close();
    return stopped;
  }

  private async waitForSnapshot(): Promise<void> {
    const { status, store } = this;
    let unsubscribe = (): void => {};
    const outcome = new Promise<void>((resolve, reject) => {
      const check = (): void => {
        if (status.refreshedAt !== null) resolve();
        else if (status.error && this.source.isHopeless(status.error)) reject(status.error);
        // The server is away, but the cache file has stood in for it.
        else if (status.error && store.engine) resolve();
      };
      this.endWait = reject;
      unsubscribe = status.attempts.add(check);
      check();
    });
    try {
      if (!(await within(this.settings.initTimeoutMs, outcome))) this.timedOut();
    } finally {
      unsubscribe();
      status.settle();
      if (status.refreshedAt === null) this.source.letProcessExit?.();
    }
  }

  private timedOut(): void {
    const cause = this.status.error;
    const message = `No snapshot arrived within ${this.settings.initTimeoutMs} ms.`;
    if (this.settings.onInitTimeout === "throw" && !this.store.engine) {
      throw new DimmerClientError("timeout", cause ? `${message} ${cause.message}` : message, { cause });
    }
    this.gaveUp = true;
    const meanwhile = this.store.engine ? "The cache file is served" : "Flags give their defaults";
    this.diagnostics.log("warn", `${message} ${meanwhile} while the client keeps trying.`);
  }
}
