import { describeConditions } from "@/lib/engine/describe/condition";
import { detailVerb, overviewVerb } from "@/lib/kernel/documents/overview";
import { deleteVerb, versionedTargetSchema } from "@/lib/kernel/documents/verbs";
import { command } from "@/lib/kernel/write/verb";
import { segmentSchema } from "./model/segment";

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
