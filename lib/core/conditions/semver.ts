import { compareText } from "../json";

export interface Version {
  major: number;
  minor: number;
  patch: number;
  /** Empty for a release. */
  prerelease: string;
}

const SUFFIX = /^(?:-([\w.-]+))?(?:\+([\w.-]+))?$/;
const BAD_IDENTIFIER = /_|^\.|\.\.|\.$/;
const LEADING_ZERO = /(?:^|\.)0\d+(?:\.|$)/;
const NUMERIC = /^\d+$/;
const [ZERO, DOT, LOWER_V, UPPER_V] = [0x30, 0x2e, 0x76, 0x56];

function readSuffix(suffix: string, into: Version): boolean {
  const parts = SUFFIX.exec(suffix);
  if (!parts) return false;
  const [, prerelease = "", build = ""] = parts;
  into.prerelease = prerelease;
  return !BAD_IDENTIFIER.test(prerelease) && !BAD_IDENTIFIER.test(build) && !LEADING_ZERO.test(prerelease);
}

/** Scans by hand and into the caller's object, because this runs for every evaluation of a version rule. */
function readVersion(text: string, into: Version): boolean {
  if (text === "") return false;
  const first = text.charCodeAt(0);
  let at = first === LOWER_V || first === UPPER_V ? 1 : 0;
  into.minor = into.patch = 0;
  for (let part = 0; ; part++) {
    const start = at;
    let number = 0;
    let code = 0;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (code < ZERO || code > ZERO + 9) break;
      if (number === 0 && at > start) return false;
      number = number * 10 + (code - ZERO);
    }
    if (at === start) return false;
    if (part === 0) into.major = number;
    else if (part === 1) into.minor = number;
    else into.patch = number;
    if (part === 2 || code !== DOT) break;
    at++;
  }
  if (at < text.length) return readSuffix(text.slice(at), into);
  into.prerelease = "";
  return true;
}

function compareIdentifiers(a: string, b: string): number {
  const [aNumeric, bNumeric] = [NUMERIC.test(a), NUMERIC.test(b)];
  if (aNumeric !== bNumeric) return aNumeric ? -1 : 1;
  return (aNumeric ? a.length - b.length : 0) || compareText(a, b);
}

function comparePrereleases(a: string, b: string): number {
  if (a === b) return 0;
  if (a === "" || b === "") return a === "" ? 1 : -1;
  const [ours, theirs] = [a.split("."), b.split(".")];
  for (const [index, identifier] of ours.entries()) {
    const other = theirs[index];
    const order = other === undefined ? 1 : compareIdentifiers(identifier, other);
    if (order !== 0) return order;
  }
  return -1;
}

const blankVersion = (): Version => ({ major: 0, minor: 0, patch: 0, prerelease: "" });
const scanned = blankVersion();

/** SemVer 2, where a leading `v` is allowed and a missing minor or patch number is 0. */
export function parseVersion(text: string): Version | null {
  const version = blankVersion();
  return readVersion(text, version) ? version : null;
}

/** Below, at or above 0 as `text` precedes, equals or follows `version`; null if it is not a version. */
export function compareToVersion(text: string, version: Version): number | null {
  if (!readVersion(text, scanned)) return null;
  return (
    scanned.major - version.major ||
    scanned.minor - version.minor ||
    scanned.patch - version.patch ||
    comparePrereleases(scanned.prerelease, version.prerelease)
  );
}
