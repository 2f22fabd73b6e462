import { DimmerError } from "@/lib/base/errors";
import type { Configuration } from "@/lib/kernel/model/configuration";
import type { ImportNote, ImportOptions } from "../types";
import { info, noSuchEnvironment } from "./target";

const SYNONYMS = [
  ["production", "prod", "prd"],
  ["staging", "stage", "stg"],
  ["development", "develop", "dev"],
];

const HOW_TO_PAIR = "To pair them, give the environment as THEIRS=OURS, with commas between pairs.";

function meanTheSame(a: string, b: string): boolean {
  const [first, second] = [a.toLowerCase(), b.toLowerCase()];
  return first === second || SYNONYMS.some((names) => names.includes(first) && names.includes(second));
}

/** Reads `live=production, qa=staging`. Null for one environment's key, which has no `=`. */
export function readPairs({ environment }: ImportOptions): [theirs: string, ours: string][] | null {
  if (!environment?.includes("=")) return null;
  return environment
    .split(",")
    .filter((pair) => pair.trim() !== "")
    .map((pair) => {
      const [theirs, ours, ...rest] = pair.split("=").map((name) => name.trim());
      if (theirs && ours && rest.length === 0) return [theirs, ours];
      throw new DimmerError(
        "invalid",
        `"${pair.trim()}" is not a pair of environments such as prod=production.`,
      );
    });
}

export function checkChoice(configuration: Configuration, options: ImportOptions): void {
  const chosen =
    readPairs(options)?.map(([, ours]) => ours) ?? (options.environment ? [options.environment] : []);
  for (const key of chosen)
    if (!configuration.environment.has(key)) throw noSuchEnvironment(configuration, key);
}

function pairAsGiven(names: readonly string[], pairs: [string, string][]): Map<string, string> {
  const unknown = pairs.find(([theirs]) => !names.includes(theirs));
  if (unknown)
    throw new DimmerError(
      "invalid",
      `The file has no environment "${unknown[0]}". It has: ${names.join(", ")}.`,
    );
  const targets = new Map(pairs);
  if (new Set(targets.values()).size < pairs.length)
    throw new DimmerError("invalid", "Name each environment in one pair only.");
  return targets;
}

/** Equal names pair first. Of the rest, `prod` pairs with `production` if neither has another candidate. */
function pairByName(names: readonly string[], keys: readonly string[]): Map<string, string> {
  const targets = new Map(names.filter((name) => keys.includes(name)).map((name) => [name, name]));
  const theirs = names.filter((name) => !targets.has(name));
  const ours = keys.filter((key) => !targets.has(key));
  for (const key of ours) {
    const [name, ...others] = theirs.filter((candidate) => meanTheSame(candidate, key));
    if (name === undefined || others.length > 0) continue;
    if (ours.filter((candidate) => meanTheSame(name, candidate)).length === 1) targets.set(name, key);
  }
  return targets;
}

/** Says which of the environments that a file names goes to which here. */
export function mapEnvironments(
  names: readonly string[],
  configuration: Configuration,
  options: ImportOptions,
  notes: ImportNote[],
): Map<string, string> {
  const { environment } = options;
  const pairs = readPairs(options);
  const only = names.length === 1 ? names[0] : undefined;
  if (!pairs && environment && only !== undefined) return new Map([[only, environment]]);

  const targets = pairs
    ? pairAsGiven(names, pairs)
    : pairByName(names, environment ? [environment] : [...configuration.environment.keys()]);
  if (targets.size === 0 && only !== undefined) throw noSuchEnvironment(configuration, only);
  if (targets.size === 0 && names.length > 0) {
    const wanted = environment ? `"${environment}"` : "an environment here";
    throw new DimmerError(
      "invalid",
      `None of the file's environments (${names.join(", ")}) is ${wanted}. ${HOW_TO_PAIR}`,
    );
  }
  for (const name of names) {
    const target = targets.get(name);
    if (target === undefined) {
      const message = environment
        ? "This environment was not chosen."
        : `This environment does not exist here. To bring it, give the environment as ${name}=KEY.`;
      notes.push({ effect: "skipped", flag: null, environment: name, message });
    } else if (target !== name) notes.push(info(`The file's environment "${name}" goes to "${target}".`));
  }
  return targets;
}
