import { holdoutSchema, type Holdout } from "@/lib/core/schema/holdout";
import { createHoldout, deleteHoldout, getHoldout, replaceHoldout } from "@/lib/server/holdouts/verbs";
import type { CapabilityApi } from "../http/capability";
import { documentList, META_FIELDS, presentDocument } from "../jsonapi/documents";
import { defineResource } from "../jsonapi/resource";

const holdouts = defineResource<Holdout>({
  path: "holdouts",
  type: "holdout",
  fields: holdoutSchema.extend(META_FIELDS),
  present: (holdout, request) => ({ ...presentDocument(holdout, request) }),
  list: documentList("holdout"),
  get: getHoldout,
  create: createHoldout,
  namedBy: { attribute: "key" },
  replace: replaceHoldout,
  remove: deleteHoldout,
});

export const holdoutsApi: CapabilityApi = { resources: [holdouts] };
