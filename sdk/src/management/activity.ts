import type { Context, Json } from "@/lib/base/json";
import type { Position } from "@/lib/engine/snapshot/snapshot";

export interface AuditEvent {
  readonly id: string;
  /** A person's email address, a key's name, or the part of Dimmer that acted. */
  readonly actor: string;
  readonly actor_type: "user" | "key" | "system";
  readonly actor_id: string;
  /** Such as `flag.killed`. */
  readonly action: string;
  /** Such as `flag/new-checkout`. */
  readonly resource: string;
  readonly resource_type: string;
  readonly resource_key: string;
  readonly environments: string[];
  readonly before: Json;
  readonly after: Json;
  /** The difference in plain words. */
  readonly changes: string[];
  readonly comment: string | null;
  /** The events of one write share it. */
  readonly revision: number;
  readonly created_at: string;
}

export interface Service {
  readonly id: string;
  readonly name: string;
  readonly environments: Record<
    string,
    { instances: number; current: number; behind: number; sdk_versions: string[]; last_seen_at: string }
  >;
}

/** One running copy of a service. */
export interface Instance {
  readonly id: string;
  readonly instance_id: string;
  readonly environment: string;
  readonly service: string;
  readonly hostname: string | null;
  readonly sdk_version: string;
  readonly connection: "stream" | "polling" | "silent";
  readonly key_id: string;
  readonly key_name: string;
  readonly applied: Position | null;
  readonly state: "current" | "behind" | "unknown";
  /** How far its clock is ahead of the server's. Null for an SDK that does not measure it. */
  readonly clock_skew_ms: number | null;
  readonly last_seen_at: string;
}

export interface ReportedContext {
  readonly id: string;
  readonly environment: string;
  readonly keys: { kind: string; key: string }[];
  readonly context: Context;
  readonly service: string | null;
  readonly first_seen_at: string;
  readonly last_seen_at: string;
}
