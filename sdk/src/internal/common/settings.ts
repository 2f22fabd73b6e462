import type { Agent } from "node:http";
import { MINUTE_MS } from "@/lib/base/time";
import { HEARTBEAT_INTERVAL_MS, REPORT_INTERVAL_MS } from "@/lib/engine/snapshot/protocol";
import { DimmerClientError } from "./errors";
import type { ClientOptions, TelemetryOptions } from "./options";
import { platform } from "./platform";
import { MAX_TIMER_MS } from "./timers";

const DEFAULT_DURATIONS = {
  initTimeoutMs: 10_000,
  pollIntervalMs: MINUTE_MS,
  // Two heartbeats may go missing.
  heartbeatTimeoutMs: 2.5 * HEARTBEAT_INTERVAL_MS,
  // Leaves time within the initial timeout to give up on two streams and poll.
  requestTimeoutMs: 4_000,
  maxReconnectDelayMs: 10_000,
  maxStalenessMs: 5_000,
  remoteCacheMs: platform.remoteCacheMs,
};

export interface ServerOrigin {
  kind: "server";
  /** Without a trailing slash. */
  urls: readonly string[];
  sdkKey: string;
  stream: boolean;
  cacheFile: string | undefined;
  /** Which environment a cache file must hold. The key alone decides what the server sends. */
  environment: string | undefined;
  agent: Agent | undefined;
}

export interface DatadirOrigin {
  kind: "datadir";
  file: string;
  autoReload: boolean;
}

type Origin = ServerOrigin | DatadirOrigin | { kind: "snapshot" };
export type Durations = typeof DEFAULT_DURATIONS;

/** The options, checked, with the environment's variables and the defaults filled in. */
export interface Settings extends Durations, Required<Pick<ClientOptions, "onInitTimeout" | "onNoDefault">> {
  origin: Origin;
  service: string | undefined;
  telemetry: Required<TelemetryOptions>;
  privateAttributes: readonly string[];
}

function refuse(message: string): never {
  throw new DimmerClientError("configuration", message);
}

/** Blank counts as unset, and the line break that a secret's file ends with is no part of it. */
function text(name: string, value: unknown): string | undefined {
  if (value != null && typeof value !== "string") refuse(`The option ${name} must be a string.`);
  return value?.trim() || undefined;
}

function variable(name: string): string | undefined {
  return text(name, platform.variable(name));
}

function choice<const T>(name: string, value: T | undefined, choices: readonly [T, ...T[]]): T {
  if (value == null) return choices[0];
  if (choices.includes(value)) return value;
  return refuse(`The option ${name} must be one of ${choices.map((one) => JSON.stringify(one)).join(", ")}.`);
}

function duration(name: string, value: number, least = 1): number {
  if (typeof value !== "number" || !(value >= least)) {
    refuse(`The option ${name} must be a number of milliseconds, at least ${least}.`);
  }
  return Math.min(value, MAX_TIMER_MS);
}

function parseUrl(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : null;
  if (!url || !/^https?:$/.test(url.protocol)) {
    // Not quoted, in case it is a secret in the wrong place.
    refuse("The option url (or DIMMER_URL) must be an address such as https://dimmer.example.com.");
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function environmentOf(options: ClientOptions): string | undefined {
  return text("environment", options.environment) ?? variable("DIMMER_ENVIRONMENT");
}

function serverOrigin(options: ClientOptions): ServerOrigin {
  const sdkKey = text("sdkKey", options.sdkKey) ?? variable("DIMMER_SDK_KEY");
  if (!sdkKey)
    refuse("Pass sdkKey or set DIMMER_SDK_KEY. To work without a server, pass snapshot or datadir.");
  if (!/^[!-~]+$/.test(sdkKey)) refuse("The SDK key holds a space or another character that no key has.");

  const given = [options.url].flat().flatMap((url) => text("url", url) ?? []);
  const addresses = (given.join(",") || (variable("DIMMER_URL") ?? "")).split(/[\s,]+/).filter(Boolean);
  if (addresses.length === 0) refuse("Pass url or set DIMMER_URL: the address of the Dimmer server.");

  const cacheFile = text("cacheFile", options.cacheFile);
  return {
    kind: "server",
    urls: [...new Set(addresses.map(parseUrl))],
    sdkKey,
    stream: choice("stream", options.stream, [true, false]),
    cacheFile: cacheFile && platform.absolutePath(cacheFile),
    environment: environmentOf(options),
    agent: options.agent,
  };
}

/** Options in the code win over environment variables. Within either, an offline source wins over a server. */
function chooseOrigin(options: ClientOptions): Origin {
  if (options.snapshot !== undefined) return { kind: "snapshot" };
  const datadir =
    text("datadir", options.datadir) ?? (options.sdkKey ? undefined : variable("DIMMER_DATADIR"));
  if (!datadir) return serverOrigin(options);

  const environment = environmentOf(options);
  if (!environment) refuse("With a datadir, pass environment or set DIMMER_ENVIRONMENT.");
  if (/[/\\]/.test(environment)) refuse(`The environment "${environment}" must be a key, not a path.`);
  return {
    kind: "datadir",
    file: platform.absolutePath(datadir, `${environment}.json`),
    autoReload: choice("autoReload", options.autoReload, [false, true]),
  };
}

function telemetrySettings(option: ClientOptions["telemetry"]): Required<TelemetryOptions> {
  const on = typeof option === "object" || choice("telemetry", option, [true, false]);
  const { contexts, counts, acknowledgements, intervalMs } = (typeof option === "object" && option) || {};
  return {
    contexts: on && choice("telemetry.contexts", contexts, [true, false, "shapes"]),
    counts: on && choice("telemetry.counts", counts, [true, false]),
    acknowledgements: on && choice("telemetry.acknowledgements", acknowledgements, [true, false]),
    intervalMs: duration("telemetry.intervalMs", intervalMs ?? REPORT_INTERVAL_MS),
  };
}

export function resolveSettings(options: ClientOptions): Settings {
  const durations = { ...DEFAULT_DURATIONS };
  for (const name of Object.keys(durations) as (keyof Durations)[]) {
    const least = name === "remoteCacheMs" || name === "maxStalenessMs" ? 0 : 1;
    durations[name] = duration(name, options[name] ?? durations[name], least);
  }
  const privateAttributes = options.privateAttributes ?? [];
  if (!Array.isArray(privateAttributes)) refuse("The option privateAttributes must be a list of attributes.");
  return {
    ...durations,
    origin: chooseOrigin(options),
    service: text("service", options.service) ?? variable("DIMMER_SERVICE"),
    onInitTimeout: choice("onInitTimeout", options.onInitTimeout, ["continue", "throw"]),
    onNoDefault: choice("onNoDefault", options.onNoDefault, ["warn", "error", "ignore"]),
    telemetry: telemetrySettings(options.telemetry),
    privateAttributes: privateAttributes.flatMap((path) => text("privateAttributes", path) ?? []),
  };
}
