export { listSegments as list, segmentDetail as detail } from "@/lib/features/flags/segments/verbs";
