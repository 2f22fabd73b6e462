import type { Json } from "@/lib/base/json";
import type { RequestStatus } from "@/lib/features/approvals/model";
import { endpoint, type Readable, type WriteOptions } from "./collection";
import type { Http } from "./http";

/** A write that affects a protected environment, and what became of it. */
export interface ChangeRequest {
  readonly id: string;
  /** `outdated` once what it would change has changed. */
  readonly status: RequestStatus;
  readonly summary: string;
  /** The difference in plain words. */
  readonly changes: string[];
  /** The documents before and after. Only `get` gives them. */
  readonly edits?: { kind: string; key: string; before: Json; after: Json }[];
  /** The protected environments that it affects. */
  readonly environments: string[];
  /** What it edits, such as `flag/new-checkout`. */
  readonly resources: string[];
  /** The schedule that approval starts. */
  readonly schedule_id: string | null;
  readonly author: string;
  readonly author_type: "user" | "key" | "system";
  readonly comment: string | null;
  readonly created_at: string;
  readonly closed_by: string | null;
  readonly closing_comment: string | null;
  readonly closed_at: string | null;
}

/** A key never approves or rejects: a person does, in the dashboard. */
export interface ChangeRequestsApi extends Readable<ChangeRequest> {
  /** Takes back a request of this key's creator, or of one of their keys. */
  withdraw(id: string, options?: WriteOptions): Promise<ChangeRequest>;
}

export function changeRequestsApi(http: Http): ChangeRequestsApi {
  const { readable, act } = endpoint<ChangeRequest>(http, "change-requests", "change_request");
  return { ...readable, withdraw: (id, options) => act(id, "withdraw", options) };
}
