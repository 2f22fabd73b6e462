import { documentList, META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { segmentSchema, type Segment } from "../model/segment";
import { createSegment, deleteSegment, getSegment, replaceSegment } from "./verbs";

export const segmentsResource = defineResource<Segment>({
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
