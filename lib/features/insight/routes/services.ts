import { z } from "zod";
import { choiceFilter } from "@/lib/http/jsonapi/choice-filter";
import { memoryList } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import type { InstanceView } from "../instances/instance";
import { getInstance, runningInstances, toView } from "../instances/list";
import { getService, listServices, type Service } from "../instances/services";

const stateSchema = z.enum(["current", "behind", "unknown"]);

export const servicesResource = defineResource<Service>({
  path: "services",
  type: "service",
  fields: z.object({
    name: z.string(),
    environments: z.record(
      z.string(),
      z.object({
        instances: z.int(),
        current: z.int(),
        behind: z.int(),
        sdk_versions: z.array(z.string()),
        last_seen_at: z.iso.datetime(),
      }),
    ),
  }),
  present: ({ name, deployments }) => ({
    id: name,
    name,
    environments: Object.fromEntries(
      deployments.map(({ environment, sdkVersions, lastSeenAt, ...counts }) => [
        environment,
        { ...counts, sdk_versions: sdkVersions, last_seen_at: lastSeenAt },
      ]),
    ),
  }),
  list: memoryList<Service>({
    items: (request) => listServices(callerOf(request), {}),
    filters: {
      environment: (key) => (service) => service.deployments.some(({ environment }) => environment === key),
    },
    sorts: { name: ({ name }) => name },
  }),
  get: getService,
});

export const instancesResource = defineResource<InstanceView>({
  path: "instances",
  type: "instance",
  fields: z.object({
    instanceId: z.string(),
    environment: z.string(),
    service: z.string(),
    hostname: z.string().nullable(),
    sdkVersion: z.string(),
    connection: z.enum(["stream", "polling", "silent"]),
    keyId: z.string(),
    keyName: z.string(),
    applied: z.object({ version: z.string(), epoch: z.string(), revision: z.int() }).nullable(),
    state: stateSchema,
    clockSkewMs: z.int().nullable(),
    lastSeenAt: z.iso.datetime(),
  }),
  present: (instance) => ({ ...instance }),
  list: memoryList<InstanceView>({
    items: async ({ scope }) => (await runningInstances(scope)).map(toView),
    filters: {
      environment: (key) => (instance) => instance.environment === key,
      service: (name) => (instance) => instance.service === name,
      key_id: (id) => (instance) => instance.keyId === id,
      state: choiceFilter("state", stateSchema.options, ({ state }) => state),
    },
    sorts: {
      service: ({ service }) => service,
      environment: ({ environment }) => environment,
      instance_id: ({ instanceId }) => instanceId,
      last_seen_at: ({ lastSeenAt }) => lastSeenAt,
    },
  }),
  get: getInstance,
});
