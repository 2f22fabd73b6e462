import { LIMITS } from "@/lib/base/limits";
import { documentList, documentResource, presentDocument } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { createGroup, deleteGroup, replaceGroup } from "../groups/verbs";
import { logGroupSchema, type LogGroup } from "../model/schema";
import { presentEnvironments } from "./environments";

const list = {
  ...documentList("group", { filters: { parent_id: (text) => (group) => group.parent === text } }),
  defaultPageSize: LIMITS.pageSize,
};

export const logGroups = defineResource<LogGroup>({
  path: "log_groups",
  type: "log_group",
  ...documentResource("group", logGroupSchema),
  rename: { parent: "parent_id" },
  idField: "key",
  sdkReadable: true,
  present: (group, request) => ({
    ...presentDocument(group, request),
    id: group.key,
    environments: presentEnvironments(group, request.key.environment),
  }),
  list,
  create: createGroup,
  replace: replaceGroup,
  remove: deleteGroup,
});
