import { documentList, documentResource } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { environmentSchema, type Environment } from "@/lib/kernel/model/environment";
import { createEnvironment, deleteEnvironment, replaceEnvironment } from "./verbs";

export const environmentsResource = defineResource<Environment>({
  path: "environments",
  type: "environment",
  ...documentResource("environment", environmentSchema),
  list: documentList("environment", { sorts: { position: ({ position }) => position } }),
  create: createEnvironment,
  replace: replaceEnvironment,
  remove: deleteEnvironment,
});
