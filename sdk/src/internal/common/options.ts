import type { Agent } from "node:http";
import type { Context } from "@/lib/base/json";
import type { Evaluation } from "@/lib/engine/evaluation";
import type { Snapshot } from "@/lib/engine/snapshot/snapshot";
import type { ContextLike } from "./context-like";

/** Where the SDK's own messages go. `console`, and a pino, winston or log4js logger, all fit. */
export interface SdkLogger {
  debug?(message: string): unknown;
  info?(message: string): unknown;
  warn(message: string): unknown;
  error(message: string): unknown;
}

export interface TelemetryOptions {
  /** A sample of the contexts seen, for the rule editor. `"shapes"` sends names and types but no values. Default: true. */
  contexts?: boolean | "shapes";
  /** Evaluations by flag and variant. Default: true. */
  counts?: boolean;
  /** The version that this instance has applied. Default: true. */
  acknowledgements?: boolean;
  /** Default: 30,000. */
  intervalMs?: number;
}

export interface ClientOptions {
  /** The server, or several in order of preference. Default: `DIMMER_URL`, which may be a comma-separated list. */
  url?: string | readonly string[];
  /** Default: `DIMMER_SDK_KEY`. */
  sdkKey?: string;
  /** This service's name, which conditions see as `service.key`. Default: `DIMMER_SERVICE`. */
  service?: string;

  /** A bootstrap response to serve, with no server. */
  snapshot?: Snapshot;
  /** A folder that `dimmer pull` wrote, to serve with no server. Default: `DIMMER_DATADIR`. */
  datadir?: string;
  /**
   * Which of the folder's environments to serve. With `cacheFile`, the environment that the file must hold, so that
   * it stays usable when the key is rotated. Default: `DIMMER_ENVIRONMENT`.
   */
  environment?: string;
  /** Follow changes to the file in `datadir`. Default: false. */
  autoReload?: boolean;

  /** How long `initialize()` waits for the first snapshot. Default: 10,000. */
  initTimeoutMs?: number;
  /** What `initialize()` does then. Either way the client serves defaults and keeps trying. Default: `"continue"`. */
  onInitTimeout?: "continue" | "throw";
  /** A file that keeps the last snapshot, so that the service can start while the server is down. */
  cacheFile?: string;
  /** False to poll only. Default: true. */
  stream?: boolean;
  /** How often to poll while there is no stream. Default: 60,000. */
  pollIntervalMs?: number;
  /** How long a stream may be silent before it counts as dead. Default: 37,500. */
  heartbeatTimeoutMs?: number;
  /** How long any other request may be silent. Default: 4,000. */
  requestTimeoutMs?: number;
  /** The longest wait between attempts to reconnect. Default: 10,000. */
  maxReconnectDelayMs?: number;
  /**
   * On an edge runtime, how old a snapshot may be before `initialize()` asks the server again. On Node, how long the
   * process may be frozen before the client stops trusting its connection and `initialize()` does the same. Default:
   * 5,000.
   */
  maxStalenessMs?: number;
  /** For a private certificate authority, or a proxy other than that in `HTTPS_PROXY`. It outranks the variables. */
  agent?: Agent;

  /** Entities and attributes that every evaluation sees. */
  globalContext?: ContextLike;
  /** Asked for the current context by each call that has none of its own. */
  contextProvider?: () => ContextLike | null | undefined;
  /** What reading a missing flag without a default does, besides giving `undefined`. Default: `"warn"`. */
  onNoDefault?: "error" | "warn" | "ignore";
  /** Called whenever a flag that exists is read by its key. */
  onExposure?: (exposure: Exposure) => unknown;
  /** How long `remote` keeps an answer; 0 keeps none. Default: 5,000, and 0 on an edge runtime. */
  remoteCacheMs?: number;

  /** False turns all of it off. */
  telemetry?: boolean | TelemetryOptions;
  /** Attributes that never leave the process: `"user.email"`, or `"email"` for that name wherever it stands. */
  privateAttributes?: readonly string[];
  /** Default: warnings and errors go to the console. */
  logger?: SdkLogger;
}

export interface Exposure extends Evaluation {
  flagKey: string;
  /** Every layer merged, private attributes included. */
  context: Context;
}
