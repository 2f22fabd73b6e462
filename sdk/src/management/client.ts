import type { Role } from "../../../lib/core/roles";
import type { Snapshot } from "../../../lib/core/snapshot/snapshot";
import {
  endpoint,
  type Collection,
  type Creatable,
  type Deletable,
  type Readable,
  type WriteOptions,
} from "./collection";
import { flagsApi, type FlagsApi } from "./flags";
import { createHttp, type Http, type ManagementOptions } from "./http";
import { loggersApi, logGroupsApi, type LoggersApi, type LogGroupsApi } from "./levels";
import type {
  ApiKey,
  AuditEvent,
  Boost,
  Draft,
  Environment,
  Holdout,
  IssuedKey,
  KeyType,
  Segment,
} from "./resources";
import { transferApi, type TransferApi } from "./transfer";

type BoostInput = Draft<Boost, "environment" | "level" | "expires_at">;
type KeyInput = Draft<Omit<ApiKey, "last_used_at" | "revoked_at">, "name" | "key_type">;

export interface KeysApi extends Readable<ApiKey>, Creatable<IssuedKey, KeyInput> {
  /** Issues a new secret. The old one goes on working for `grace_seconds`. */
  rotate(id: string, options: { grace_seconds: number } & WriteOptions): Promise<IssuedKey>;
  revoke(id: string, options?: WriteOptions): Promise<ApiKey>;
}

export interface ManagementClient extends TransferApi {
  environments: Collection<Environment, Draft<Environment, "key">>;
  flags: FlagsApi;
  segments: Collection<Segment, Draft<Segment, "key">>;
  holdouts: Collection<Holdout, Draft<Holdout, "key" | "percentage">>;
  loggers: LoggersApi;
  logGroups: LogGroupsApi;
  /** `delete` ends a boost early. */
  boosts: Readable<Boost> & Creatable<Boost, BoostInput> & Deletable;
  apiKeys: KeysApi;
  auditEvents: Readable<AuditEvent> & {
    /** Undoes the write to which the event belongs. */
    revert(id: string, options?: WriteOptions): Promise<AuditEvent>;
  };
  /** What an SDK of this environment holds. `createClient({ snapshot })` takes it. */
  snapshot(environment: string): Promise<Snapshot>;
  /** What this client's key is. */
  whoAmI(): Promise<{ type: KeyType; environment: string | null; role: Role | null }>;
}

function keysApi(http: Http): KeysApi {
  const { readable, act } = endpoint<ApiKey>(http, "api-keys", "api_key");
  return {
    ...readable,
    create: endpoint<IssuedKey, KeyInput>(http, "api-keys", "api_key").all.create,
    rotate: (id, options) => act(id, "rotate", options),
    revoke: (id, options) => act(id, "revoke", options),
  };
}

/** A client for the management API. Every call resolves once it is done, or rejects with a `ManagementError`. */
export function createManagementClient(options: ManagementOptions = {}): ManagementClient {
  const http = createHttp(options);
  const audit = endpoint<AuditEvent>(http, "audit-events", "audit_event");
  return {
    environments: endpoint<Environment, Draft<Environment, "key">>(http, "environments", "environment").all,
    flags: flagsApi(http),
    segments: endpoint<Segment, Draft<Segment, "key">>(http, "segments", "segment").all,
    holdouts: endpoint<Holdout, Draft<Holdout, "key" | "percentage">>(http, "holdouts", "holdout").all,
    loggers: loggersApi(http),
    logGroups: logGroupsApi(http),
    boosts: endpoint<Boost, BoostInput>(http, "boosts", "boost").all,
    apiKeys: keysApi(http),
    auditEvents: { ...audit.readable, revert: (id, meta) => audit.act(id, "revert", meta) },
    ...transferApi(http),
    snapshot: (environment) =>
      http.json<Snapshot>({ path: ["feature-flags", "bootstrap"], query: { environment } }, "version"),
    whoAmI: () => http.json({ path: ["key"] }, "type"),
  };
}
