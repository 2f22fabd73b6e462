import { normaliseLoggerName } from "@/lib/engine/level";

/** The logger that someone means by a text. People write a package as `com.shop.`, `com.shop.*` or `shop::*` too. */
export function loggerMeantBy(text: string): string {
  return normaliseLoggerName(text.trim()).replace(/[.*]+$/, "");
}

/** A name as searches compare it, so that `shop.billing` finds `shop::billing`. */
export function searchableName(text: string): string {
  return loggerMeantBy(text).replace(/\.+/g, ".");
}
