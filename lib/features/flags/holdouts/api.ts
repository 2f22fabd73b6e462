import { documentList, META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { holdoutSchema, type Holdout } from "../model/holdout";
import { createHoldout, deleteHoldout, getHoldout, replaceHoldout } from "./verbs";

export const holdoutsResource = defineResource<Holdout>({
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
