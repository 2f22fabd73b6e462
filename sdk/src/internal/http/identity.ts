import { SDK_HEADERS } from "@/lib/engine/snapshot/protocol";
import { version } from "../../../package.json";

export const SDK_VERSION: string = version;

/** The headers that say who is asking. */
export function identityHeaders(sdkKey: string, service: string | undefined): Record<string, string> {
  return {
    authorization: `Bearer ${sdkKey}`,
    accept: "application/json",
    [SDK_HEADERS.sdk]: SDK_VERSION,
    ...(service && { [SDK_HEADERS.service]: encodeURIComponent(service.toWellFormed()) }),
  };
}
