import { flagEnvironment, orderedEnvironments } from "@/lib/core/config/configuration";
import { flagFields, type Flag } from "@/lib/core/schema/flag";
import { createFlag, deleteFlag, getFlag, replaceFlag } from "@/lib/server/flags/save";
import { killFlag, releaseFlag, toggleFlag } from "@/lib/server/flags/switches";
import type { CapabilityApi } from "../http/capability";
import { documentList, META_FIELDS, presentDocument } from "../jsonapi/documents";
import { booleanFilter } from "../jsonapi/list";
import { defineResource } from "../jsonapi/resource";

const featureFlags = defineResource<Flag>({
  path: "feature-flags",
  type: "feature_flag",
  fields: flagFields.extend(META_FIELDS),
  rename: { type: "flag_type" },
  present(flag, request) {
    const all = orderedEnvironments(request.runtime.config.current().configuration);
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

export const flagsApi: CapabilityApi = { resources: [featureFlags] };
