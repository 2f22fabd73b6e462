import { endpoint, type Collection, type Readable } from "./collection";
import type { Http } from "./http";

/** A resource whose attributes the API reference lists. */
export interface OpenResource {
  readonly id: string;
  [attribute: string]: unknown;
}

interface Actions {
  /** Runs one of the actions that the API reference lists for the resource. */
  act(id: string, action: string, meta?: object): Promise<OpenResource>;
}

export interface TeamsApi {
  /** A key never approves: a person does, in the dashboard. */
  changeRequests: Readable<OpenResource> & Actions;
  schedules: Collection<OpenResource, object> & Actions;
  webhooks: Collection<OpenResource, object> & Actions;
}

export function teamsApi(http: Http): TeamsApi {
  const open = (path: string, type: string): TeamsApi["schedules"] => {
    const { all, act } = endpoint<OpenResource, object>(http, path, type);
    return { ...all, act };
  };
  return {
    changeRequests: open("change-requests", "change_request"),
    schedules: open("schedules", "schedule"),
    webhooks: open("webhooks", "webhook"),
  };
}
