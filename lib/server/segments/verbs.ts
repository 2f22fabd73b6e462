import { describeConditions } from "@/lib/core/describe";
import { segmentSchema } from "@/lib/core/schema/segment";
import { detailVerb, overviewVerb } from "../config/overview";
import { deleteVerb, getVerb, versionedTargetSchema } from "../config/verbs";
import { command } from "../write/verb";

export const getSegment = getVerb("segment");

export const segmentDetail = detailVerb("segment");

export const listSegments = overviewVerb("segment", ({ conditions, logic }) => ({
  members: describeConditions(conditions, logic),
}));

export const createSegment = command({ role: "editor", input: segmentSchema }, (change, segment) =>
  change.create("segment", segment),
);

export const replaceSegment = command(
  { role: "editor", input: segmentSchema.omit({ key: true }).extend(versionedTargetSchema.shape) },
  (change, { id, version, ...fields }) =>
    change.put("segment", { ...fields, key: change.find("segment", id, version).key }),
);

export const deleteSegment = deleteVerb("segment");
