export type { AdapterHook, DiscoveredLogger, LevelDecision, LoggingAdapter } from "./adapter";
export type { SimpleLogger, SimpleLoggerOptions } from "./builtin";
export type { LoggingHost } from "./host";
export type { LevelChange, LevelListener } from "./listeners";
export { createLogging } from "./logging";
export type { Logging, LoggingOptions } from "./types";
