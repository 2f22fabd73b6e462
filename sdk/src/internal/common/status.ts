import type { Diagnostics } from "./diagnostics";
import type { DimmerClientError } from "./errors";
import { Listeners } from "./listeners";

/** How the source of data is doing. It logs an outage once, not once for each attempt. */
export class Status {
  state: ConnectionState = "initializing";
  refreshedAt: number | null = null;
  /** Why the last attempt failed, until one succeeds. */
  error: DimmerClientError | undefined;
  readonly changes: Listeners<[ConnectionState, Error | undefined]>;
  /** Told of every success and failure, whether or not the state changes. */
  readonly attempts: Listeners<[]>;
  private closed = false;

  constructor(private readonly diagnostics: Diagnostics) {
    this.changes = new Listeners(diagnostics);
    this.attempts = new Listeners(diagnostics);
  }

  succeeded(state: "connected" | "falling_back", streamError?: Error): void {
    if (this.closed) return;
    if (state === "falling_back" && this.state !== state) {
      this.diagnostics.log("warn", "The stream fails, so changes arrive by polling.", streamError);
    } else if (this.error || (this.state === "falling_back" && state === "connected")) {
      this.diagnostics.log("info", "Changes arrive again.");
    }
    this.refreshedAt = Date.now();
    this.error = undefined;
    this.enter(state, streamError);
    this.attempts.emit();
  }

  /** A fetch on demand has worked, which says nothing of whether later changes will arrive. */
  refreshed(): void {
    this.refreshedAt = Date.now();
    this.error = undefined;
    this.attempts.emit();
  }

  failed(error: DimmerClientError): void {
    if (this.closed) return;
    if (error.code === this.error?.code) this.diagnostics.log("debug", error.message);
    else this.diagnostics.log(error.code === "key_rejected" ? "error" : "warn", error.message);
    this.error = error;
    if (this.state !== "initializing") this.enter("disconnected", error);
    this.attempts.emit();
  }

  /** A stream that ends is routine, so it earns a warning only if reconnecting fails. */
  interrupted(error: Error): void {
    if (this.closed) return;
    this.diagnostics.log("debug", error.message);
    this.enter("disconnected", error);
  }

  /** `initialize()` has stopped waiting. */
  settle(): void {
    if (this.state === "initializing") this.enter("disconnected", this.error);
  }

  close(): void {
    this.closed = true;
    this.enter("disconnected", undefined);
  }

  private enter(state: ConnectionState, error: Error | undefined): void {
    if (state === this.state) return;
    this.state = state;
    this.changes.emit(state, error);
  }
}

export type ConnectionState =
  /** The first snapshot is on its way. */
  | "initializing"
  /** Changes arrive the way that the options ask for. */
  | "connected"
  /** The stream fails, but polling works. */
  | "falling_back"
  /** Nothing arrives. The last snapshot goes on being served. */
  | "disconnected";
