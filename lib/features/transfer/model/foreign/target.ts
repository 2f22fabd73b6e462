import { DimmerError } from "@/lib/base/errors";
import { orderedEnvironments, type Configuration } from "@/lib/kernel/model/configuration";
import type { ImportNote, ImportOptions } from "../types";

export function info(message: string, flag: string | null = null): ImportNote {
  return { effect: "info", flag, environment: null, message };
}

export function noSuchEnvironment(configuration: Configuration, key: string): DimmerError {
  const known = orderedEnvironments(configuration).map((environment) => environment.key);
  return new DimmerError("invalid", `There is no environment "${key}". Choose one of: ${known.join(", ")}.`);
}

/** The environment for a file that names none: the chosen one, or else the first. */
export function targetEnvironment(
  configuration: Configuration,
  options: ImportOptions,
  notes: ImportNote[],
): string {
  if (options.environment?.includes("="))
    throw new DimmerError(
      "invalid",
      "The file names no environments to pair. Choose the one that its flags go to.",
    );
  if (options.environment) return options.environment;
  const first = orderedEnvironments(configuration)[0];
  if (!first) throw new DimmerError("invalid", "Create an environment to import into.");
  notes.push(info(`The file names no environment and none was chosen, so its flags go to "${first.key}".`));
  return first.key;
}
