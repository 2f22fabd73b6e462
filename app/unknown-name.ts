import { DimmerError } from "@/lib/base/errors";

/** Only a page of another version asks for a name that this one lacks. The browser then offers to reload. */
export function unknownName(noun: "action" | "query", name: string): DimmerError {
  const message = `This version of Dimmer has no ${noun} "${name}". Reload the page, and try again.`;
  return new DimmerError("not_found", message, { details: { outdated: true } });
}
