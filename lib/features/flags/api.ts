import { documentList, META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { booleanFilter } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { flagFields, type Flag } from "./model/flag";
import { flagEnvironment } from "./model/flag-environment";
import { createFlag, deleteFlag, getFlag, replaceFlag } from "./save";
import { killFlag, releaseFlag, toggleFlag } from "./switches";

export const featureFlagsResource = defineResource<Flag>({
  path: "feature-flags",
  type: "feature_flag",
  fields: flagFields.extend(META_FIELDS),
  rename: { type: "flag_type" },
  present(flag, request) {
    const all = orderedEnvironments(request.scope.config.current());
    const environments = Object.fromEntries(all.map(({ key }) => [key, flagEnvironment(flag, key)]));
    return { ...presentDocument(flag, request), environments };
  },
  list: documentList("flag", {
    filters: {
      tag: (tag) => (flag) => flag.tags.includes(tag),
      owner: (owner) => (flag) => flag.owner === owner,
      flag_type: (type) => (flag) => flag.type === type,
      archived(text) {
        const archived = booleanFilter("archived", text);
        return (flag) => flag.archived === archived;
      },
    },
  }),
  get: getFlag,
  create: createFlag,
  namedBy: { attribute: "key" },
  replace: replaceFlag,
  remove: deleteFlag,
  actions: { toggle: toggleFlag, kill: killFlag, release: releaseFlag },
});
