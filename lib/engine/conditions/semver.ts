import { compareText } from "@/lib/base/json";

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
const BUILD_NUMBERS = /^(?:\.\d+)+/;
const BEYOND_SEMVER = /^v?(?:(?:\d+\.)*0\d|(?:\d+\.){3})/i;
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
      number = number * 10 + (code - ZERO);
    }
    if (at === start) return false;
    if (part === 0) into.major = number;
    else if (part === 1) into.minor = number;
    else into.patch = number;
    if (part === 2 || code !== DOT) break;
    at++;
  }
  if (at < text.length) return readSuffix(text.slice(at).replace(BUILD_NUMBERS, ""), into);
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

/** A leading zero or a fourth number. A context's version may have them and a rule's may not, as SDK 0.1.0 reads neither. */
export function isBeyondSemver(text: string): boolean {
  return BEYOND_SEMVER.test(text);
}

/** SemVer 2, where a leading `v` is allowed and a missing minor or patch number is 0. */
export function parseVersion(text: string): Version | null {
  const version = blankVersion();
  return readVersion(text, version) && !isBeyondSemver(text) ? version : null;
}

/** How a rule writes a version that only a context may have, such as 2024.01.15. Null if it is no version. */
export function storedVersion(text: string): string | null {
  if (!readVersion(text, scanned)) return null;
  const { major, minor, patch, prerelease } = scanned;
  return `${major}.${minor}.${patch}${prerelease && `-${prerelease}`}`;
}

/**
 * Below, at or above 0 as `text` precedes, equals or follows `version`; null if it is not a version. It may have
 * leading zeros, and numbers after the third, which name the build and are ignored.
 */
export function compareToVersion(text: string, version: Version): number | null {
  if (!readVersion(text, scanned)) return null;
  return (
    scanned.major - version.major ||
    scanned.minor - version.minor ||
    scanned.patch - version.patch ||
    comparePrereleases(scanned.prerelease, version.prerelease)
  );
}
