export type { Context, Json } from "@/lib/base/json";
export type { Evaluation, Reason } from "@/lib/engine/evaluation";
export type { Level } from "@/lib/engine/level";
export type { Snapshot } from "@/lib/engine/snapshot/snapshot";
export type { Visitor } from "./internal/browser/browser-flags";
export type { BrowserFlagDetails } from "./internal/browser/details";
export { signContext, type SigningOptions } from "./internal/browser/sign-context";
export { createClient } from "./internal/client/create-client";
export { sharedClient } from "./internal/client/shared-client";
export type { BoundClient, ClientStats, DimmerClient } from "./internal/client/types";
export type { ContextLike } from "./internal/common/context-like";
export { DimmerClientError, type ClientErrorCode } from "./internal/common/errors";
export type { ClientOptions, Exposure, SdkLogger, TelemetryOptions } from "./internal/common/options";
export type { ConnectionState } from "./internal/common/status";
export type {
  AdapterHook,
  DiscoveredLogger,
  LevelDecision,
  LoggingAdapter,
} from "./internal/logging/adapter";
export type { SimpleLogger, SimpleLoggerOptions } from "./internal/logging/builtin";
export type { LevelChange, LevelListener } from "./internal/logging/listeners";
export type { Logging, LoggingOptions } from "./internal/logging/types";
export type { FlagKey, FlagTypes } from "./internal/reading/keys";
export type { RemoteFlags } from "./internal/reading/remote";
export type { FlagChange, FlagDetails, FlagHandle, Flags } from "./internal/reading/types";
export type { SnapshotUpdate, UpdateSource } from "./internal/store/store";
