import { isRecord } from "@/lib/base/json";

type Fields = Record<string, unknown>;

/** The objects in a list, or in an object by key. */
function membersOf(collection: unknown): Fields[] {
  return typeof collection === "object" && collection !== null
    ? Object.values(collection).filter(isRecord)
    : [];
}

function has(fields: Fields, ...names: string[]): boolean {
  return names.some((name) => Object.hasOwn(fields, name));
}

/** Its file for `flipt import` and for Git storage. */
function isFlipt(file: Fields): boolean {
  const flags = Array.isArray(file.flags) ? membersOf(file.flags) : [];
  if (has(file, "epoch", "kind") || flags.some((flag) => has(flag, "defaultVariantKey"))) return false;
  return (
    (has(file, "namespace") && has(file, "flags", "segments", "version")) ||
    flags.some((flag) => String(flag.type).endsWith("_FLAG_TYPE") || has(flag, "rollouts", "enabled")) ||
    membersOf(file.segments).some((segment) => has(segment, "match_type"))
  );
}

/** What its SDKs read from a file, or the flags as its REST API lists them. */
function isLaunchDarkly(file: Fields): boolean {
  const isFlag = (flag: Fields): boolean => Array.isArray(flag.variations) || has(flag, "fallthrough");
  return has(file, "flagValues") || [file, ...membersOf(file.flags), ...membersOf(file.items)].some(isFlag);
}

/** What its SDKs fetch, with or without the envelope, or the features as its REST API lists them. */
function isGrowthBook(file: Fields): boolean {
  const isFeature = (feature: Fields): boolean => has(feature, "defaultValue", "valueType");
  return has(file, "encryptedFeatures") || membersOf(file.features ?? file).some(isFeature);
}

/** Its flags stand at the top, by key. Before version 1, each had the values `true`, `false` and `default`. */
function isGoFeatureFlag(file: Fields): boolean {
  const isFlag = (flag: Fields): boolean =>
    has(flag, "defaultRule") ||
    isRecord(flag.variations) ||
    ["true", "false", "default"].every((name) => has(flag, name));
  return !has(file, "flags", "features") && membersOf(file).some(isFlag);
}

const TOOLS = {
  LaunchDarkly: isLaunchDarkly,
  Flipt: isFlipt,
  "GO Feature Flag": isGoFeatureFlag,
  GrowthBook: isGrowthBook,
};

/** The tool that a parsed file belongs to, among those that cannot be imported. */
export function findOtherTool(data: unknown): string | undefined {
  const files = Array.isArray(data) ? membersOf(data) : isRecord(data) ? [data] : [];
  // Only flagd gives its flags a state.
  if (files.some((file) => membersOf(file.flags).some((flag) => has(flag, "state")))) return undefined;
  return Object.entries(TOOLS).find(([, recognises]) => files.some(recognises))?.[0];
}

/** GO Feature Flag also takes TOML, which is not parsed here. */
export function findOtherToolInText(text: string): string | undefined {
  // No file that can be imported starts with a table.
  const startsWithTable = /^\s*\[[\w"']/.test(text.slice(0, 4096).replace(/^\s*#.*$/gm, ""));
  return startsWithTable && /^[ \t]*\[[\w"'.-]{1,200}\.(?:variations|defaultRule)\]/m.test(text)
    ? "GO Feature Flag"
    : undefined;
}
