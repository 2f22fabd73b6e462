import { environmentSchema, type Environment } from "@/lib/core/schema/environment";
import { deleteEnvironment } from "@/lib/server/environments/delete";
import { createEnvironment, getEnvironment, replaceEnvironment } from "@/lib/server/environments/verbs";
import type { CapabilityApi } from "../http/capability";
import { documentList, META_FIELDS, presentDocument } from "../jsonapi/documents";
import { defineResource } from "../jsonapi/resource";

const environments = defineResource<Environment>({
  path: "environments",
  type: "environment",
  fields: environmentSchema.extend(META_FIELDS),
  present: (environment, request) => ({ ...presentDocument(environment, request) }),
  list: documentList("environment", { sorts: { position: ({ position }) => position } }),
  get: getEnvironment,
  create: createEnvironment,
  namedBy: { attribute: "key" },
  replace: replaceEnvironment,
  remove: deleteEnvironment,
});

export const environmentsApi: CapabilityApi = { resources: [environments] };
