export { listSegments as list, segmentDetail as detail } from "@/lib/server/segments/verbs";
