import { documentList, documentResource, presentDocument } from "@/lib/http/jsonapi/documents";
import { booleanFilter } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { createHoldout, deleteHoldout, replaceHoldout } from "./holdouts";
import { flagFields, type Flag } from "./model/flag";
import { flagEnvironment } from "./model/flag-environment";
import { holdoutSchema, type Holdout } from "./model/holdout";
import { segmentSchema, type Segment } from "./model/segment";
import { createFlag, deleteFlag, replaceFlag } from "./save";
import { createSegment, deleteSegment, replaceSegment } from "./segments";
import { killFlag, releaseFlag, toggleFlag } from "./switches";

export const featureFlagsResource = defineResource<Flag>({
  path: "feature-flags",
  type: "feature_flag",
  ...documentResource("flag", flagFields),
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
  create: createFlag,
  replace: replaceFlag,
  remove: deleteFlag,
  actions: { toggle: toggleFlag, kill: killFlag, release: releaseFlag },
});

export const segmentsResource = defineResource<Segment>({
  path: "segments",
  type: "segment",
  ...documentResource("segment", segmentSchema),
  create: createSegment,
  replace: replaceSegment,
  remove: deleteSegment,
});

export const holdoutsResource = defineResource<Holdout>({
  path: "holdouts",
  type: "holdout",
  ...documentResource("holdout", holdoutSchema),
  create: createHoldout,
  replace: replaceHoldout,
  remove: deleteHoldout,
});
