import { documentList, META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { environmentSchema, type Environment } from "@/lib/kernel/model/environment";
import { deleteEnvironment } from "./delete";
import { createEnvironment, getEnvironment, replaceEnvironment } from "./verbs";

export const environmentsResource = defineResource<Environment>({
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
