export type { Visitor } from "./browser/browser-flags";
export type { BrowserFlagDetails } from "./browser/details";
export { signContext, type SigningOptions } from "./browser/sign-context";
export { createClient } from "./client/create-client";
export { DimmerClientError, type ClientErrorCode } from "./client/errors";
export type { ClientOptions, SdkLogger, TelemetryOptions } from "./client/options";
export { sharedClient } from "./client/shared-client";
export type {
  BoundClient,
  ClientStats,
  ConnectionState,
  DimmerClient,
  SnapshotUpdate,
  UpdateSource,
} from "./client/types";
export type {
  AdapterHook,
  DiscoveredLogger,
  LevelChange,
  LevelDecision,
  LevelListener,
  Logging,
  LoggingAdapter,
  LoggingOptions,
  SimpleLogger,
  SimpleLoggerOptions,
} from "./logging";
export type { ContextLike } from "./reading/context-like";
export type { FlagKey, FlagTypes } from "./reading/keys";
export type { RemoteFlags } from "./reading/remote";
export type { Exposure, FlagChange, FlagDetails, FlagHandle, Flags } from "./reading/types";
export type { Evaluation, Reason } from "@/lib/core/engine/types";
export type { Context, Json } from "@/lib/core/json";
export type { Level } from "@/lib/core/levels/level";
export type { Snapshot } from "@/lib/core/snapshot/snapshot";
