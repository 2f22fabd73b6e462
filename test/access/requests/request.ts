import type { ServerProcess } from "../../support/process";
import type { CallerName } from "../audiences";
import type { Headers } from "../send";

/** A valid request on real objects, which succeeds for whoever may send it. */
export interface Request {
  /** With its query. Queries and actions have none. */
  path?: string;
  body?: unknown;
  headers?: Headers;
  /** The status of a success, 200 by default. */
  status?: number;
  /** Text that a success contains, and no refusal may. */
  shows?: string;
  /** Where a success leads, if it is a redirect. */
  leadsTo?: string;
  /** Whether a success raises the revision. */
  writes?: boolean;
  /** The secret part of a link, wherever it stands in the request. */
  token?: string;
  /** For a request that needs a server of its own. */
  on?: ServerProcess;
}

/** By entry point: makes a request that the given caller has not sent yet. */
export type Requests = Record<string, (caller: CallerName) => Request | Promise<Request>>;
