import type { Context } from "@/lib/base/json";
import type { WarningListener } from "@/lib/engine/context/warnings";
import type { LoggerReport } from "@/lib/engine/snapshot/protocol";
import type { Engine } from "@/lib/engine/types";

/** What the logging half of the SDK needs from the client. */
export interface LoggingHost {
  readonly service: string | undefined;
  /** The id that a boost for one instance names. */
  readonly instance: string | undefined;
  /** The clock that the engine goes by. */
  readonly clock: {
    readonly skewMs: number | null;
    now(): number;
    readonly corrections: { add(listener: () => void): () => void };
  };
  /** The compiled snapshot, or null before the first has arrived. */
  engine(): Engine | null;
  /** Calls `listener` after each new engine is in place. Returns the way to unsubscribe. */
  onEngineChange(listener: () => void): () => void;
  /** Connects if the client has not yet, and settles as the client's own `initialize` does. */
  initialize(): Promise<unknown>;
  /** Fetches the snapshot now. */
  refresh(): Promise<unknown>;
  /** The context that conditions see: `explicit`, over the ambient one, over the client's own with `service.key`. */
  context(explicit?: Context): Context;
  /** Posts to `/api/v1/loggers/bulk` and rejects on failure. Null when the client has no server. */
  readonly reportLoggers: ((report: LoggerReport) => Promise<void>) | null;
  /** The SDK's own diagnostics. Never throws. */
  /** Told what is odd about a context. */
  onWarning?: WarningListener;
  warn(message: string, cause?: unknown): void;
}
