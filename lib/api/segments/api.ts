import { segmentSchema, type Segment } from "@/lib/core/schema/segment";
import { createSegment, deleteSegment, getSegment, replaceSegment } from "@/lib/server/segments/verbs";
import type { CapabilityApi } from "../http/capability";
import { documentList, META_FIELDS, presentDocument } from "../jsonapi/documents";
import { defineResource } from "../jsonapi/resource";

const segments = defineResource<Segment>({
  path: "segments",
  type: "segment",
  fields: segmentSchema.extend(META_FIELDS),
  present: (segment, request) => ({ ...presentDocument(segment, request) }),
  list: documentList("segment"),
  get: getSegment,
  create: createSegment,
  namedBy: { attribute: "key" },
  replace: replaceSegment,
  remove: deleteSegment,
});

export const segmentsApi: CapabilityApi = { resources: [segments] };
