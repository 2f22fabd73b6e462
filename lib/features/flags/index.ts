import type { Feature } from "@/lib/http/feature";
import { storedHook } from "@/lib/kernel/write/hooks";
import { featureFlagsResource, holdoutsResource, segmentsResource } from "./api";
import { listChoices } from "./choices";
import { getDependencies } from "./dependencies";
import { getFlagDetail } from "./detail";
import { holdoutDetail, listHoldouts } from "./holdouts";
import { impactRoutes } from "./impact/api";
import { noteKills } from "./kills";
import { listFlagLabels, listFlags } from "./list";
import { getMissingFlags } from "./missing";
import { FLAG_KINDS } from "./model/kinds";
import { bulkRoute, singleRoute } from "./ofrep/evaluate";
import { eventsRoute } from "./ofrep/events";
import { getFlag } from "./save";
import { bootstrapRoute } from "./sdk-routes/bootstrap";
import { evaluateFlagsRoute } from "./sdk-routes/evaluate";
import { streamRoute } from "./sdk-routes/stream";
import { listSegments, segmentDetail } from "./segments";
import { getStaleFlags } from "./stale";
import { kills } from "./tables";
import { getWarnings } from "./warnings/check";

export type { Choice } from "./choices";
export type { FlagDetail, Kill } from "./detail";
export { saveFlagDraft } from "./draft";
export { createHoldout, deleteHoldout, replaceHoldout } from "./holdouts";
export { killedOnlyIn, stageWithKills } from "./kill-switches";
export { readKills } from "./kills";
export { archiveFlag, duplicateFlag, restoreFlag } from "./lifecycle";
export { listFlags, type FlagListPage, type FlagRow } from "./list";
export type { MissingFlag } from "./missing";
export { createFlag, deleteFlag } from "./save";
export { contextOf, contextSchema, ENTITY_FIELDS, namesSchema } from "./sdk-routes/entities";
export { sdkStreams } from "./sdk-routes/stream";
export { createSegment, deleteSegment, replaceSegment } from "./segments";
export type { StaleFlag } from "./stale";
export { killFlag, releaseFlag, toggleFlag } from "./switches";
export { kills } from "./tables";
export { warnOfEdits } from "./warnings/check";
export { previewResponseSchema } from "./warnings/schema";

export const flagsFeature = {
  tables: { backedUp: [kills] },
  kinds: FLAG_KINDS,
  hooks: [storedHook.handledBy(noteKills)],
  resources: [featureFlagsResource, segmentsResource, holdoutsResource],
  routes: [
    bootstrapRoute,
    streamRoute,
    evaluateFlagsRoute,
    ...impactRoutes,
    singleRoute,
    bulkRoute,
    eventsRoute,
  ],
  queries: {
    "evaluator.dependencies": getDependencies,
    "flags.choices": listChoices,
    "flags.detail": getFlagDetail,
    "flags.labels": listFlagLabels,
    "flags.list": listFlags,
    "flags.get": getFlag,
    "holdouts.detail": holdoutDetail,
    "holdouts.list": listHoldouts,
    "insight.missing": getMissingFlags,
    "insight.stale": getStaleFlags,
    "segments.list": listSegments,
    "segments.detail": segmentDetail,
    "warnings.find": getWarnings,
  },
} satisfies Feature;
