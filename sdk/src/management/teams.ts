import { changeRequestsApi, type ChangeRequestsApi } from "./change-requests";
import { endpoint, type Collection } from "./collection";
import type { Http } from "./http";
import { schedulesApi, type SchedulesApi } from "./schedules";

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
  changeRequests: ChangeRequestsApi;
  schedules: SchedulesApi;
  webhooks: Collection<OpenResource, object> & Actions;
}

export function teamsApi(http: Http): TeamsApi {
  const { all, act } = endpoint<OpenResource, object>(http, "webhooks", "webhook");
  return {
    changeRequests: changeRequestsApi(http),
    schedules: schedulesApi(http),
    webhooks: { ...all, act },
  };
}
