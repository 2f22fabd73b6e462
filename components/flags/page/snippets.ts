import { curl } from "@/components/connect/commands";
import { durationToMilliseconds } from "@/lib/engine/snapshot/duration";
import type { FlagType } from "@/lib/engine/snapshot/variant-value";
import type { Flag } from "@/lib/features/flags/model";

const HANDLES: Record<FlagType, string> = {
  boolean: "booleanFlag",
  string: "stringFlag",
  multivariate: "stringFlag",
  numeric: "numberFlag",
  json: "jsonFlag",
  duration: "durationFlag",
  string_list: "stringListFlag",
};

const LONGEST_FALLBACK = 200;

/** The safe value as the code's own default, so that the two agree. A long one gives way to an empty one. */
function fallbackOf({ type, variants, defaultVariantKey }: Flag): string {
  const value = variants.find(({ key }) => key === defaultVariantKey)?.value ?? null;
  const code = JSON.stringify(type === "duration" ? durationToMilliseconds(value) : value);
  if (code.length <= LONGEST_FALLBACK) return code;
  return typeof value === "string" ? '""' : Array.isArray(value) ? "[]" : "{}";
}

/** `new-checkout` gives `newCheckoutFlag`: the suffix keeps clear of reserved words. */
function variableFor(key: string): string {
  const camel = key
    .toLowerCase()
    .replace(/[^a-z0-9]+(.?)/g, (_match, letter: string) => letter.toUpperCase());
  return `${camel.replace(/^\d/, "_$&")}Flag`;
}

export function sdkSnippet(flag: Flag, url: string): string {
  const variable = variableFor(flag.key);
  const read = `${variable}.get({ user: { key: "u1" } })`;
  const use =
    flag.type === "boolean"
      ? `if (${read}) {\n  // The new behaviour.\n}`
      : `const ${flag.type === "duration" ? "milliseconds" : "value"} = ${read};`;
  return `import { createClient } from "@dimmer/sdk";

const dimmer = createClient({ url: "${url}", sdkKey: process.env.DIMMER_SDK_KEY });
await dimmer.initialize();

const ${variable} = dimmer.flags.${HANDLES[flag.type]}("${flag.key}", ${fallbackOf(flag)});

${use}`;
}

export function httpSnippet({ key }: Flag, url: string): string {
  return `${curl("", `${url}/api/v1/feature-flags/evaluate`)} \\
  -H "Authorization: Bearer $DIMMER_SDK_KEY" \\
  -H "Content-Type: application/json" \\
  -d '{"flag_keys": ["${key}"], "context": {"user": {"key": "u1"}}}'`;
}
