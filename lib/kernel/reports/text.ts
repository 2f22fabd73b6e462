import { LIMITS } from "@/lib/base/limits";
import { truncate } from "@/lib/base/text/format";

/** Makes a reported name storable. Refusing it would hide the service from the very page that shows the odd name. */
export function reportedText(text: string, length: number = LIMITS.nameLength): string {
  return truncate(text, length).toWellFormed().replaceAll("\0", "\uFFFD");
}
