import type { IncomingMessage } from "node:http";
import { SDK_HEADERS } from "@/lib/engine/snapshot/protocol";
import { reportedText } from "@/lib/kernel/reports/text";

/** The service that a request says it comes from. */
export function serviceOf({ headers }: IncomingMessage): string | null {
  const encoded = headers[SDK_HEADERS.service]?.toString();
  if (!encoded) return null;
  try {
    return reportedText(decodeURIComponent(encoded));
  } catch {
    return reportedText(encoded);
  }
}
