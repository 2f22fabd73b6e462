import type { Feature } from "@/lib/http/feature";
import { exportRoute, importRoute, previewRoute } from "./api";
import { exportFile, previewImport } from "./verbs";

export { applyReviewedImport } from "./verbs";

export const transferFeature = {
  routes: [exportRoute, previewRoute, importRoute],
  queries: { "transfer.exportFile": exportFile, "transfer.preview": previewImport },
} satisfies Feature;
