import type { Json, Scalar } from "../json";
import { truncate } from "./format";

const LONGEST_VALUE = 80;

/** Bare where that reads clearly, and quoted where the text is empty or could pass for several values. */
export function describeScalar(value: Scalar): string {
  const text = truncate(String(value), LONGEST_VALUE);
  return /^$|[\s,"]/.test(text) ? JSON.stringify(text) : text;
}

export function describeJson(value: Json): string {
  return truncate(JSON.stringify(value), LONGEST_VALUE);
}

/** People's own words, on one line. */
export function quote(text: string): string {
  return `“${truncate(text.replace(/\s+/g, " "), LONGEST_VALUE)}”`;
}

/** `2030-06-13 11:55 UTC`: a description is read in many zones, so it names its own. */
export function describeInstant(utc: string): string {
  return `${utc.slice(0, 10)} ${utc.slice(11, 19).replace(/:00$/, "")} UTC`;
}
