import type { Flag, FlagEnvironment } from "./flag";

export const UNSET_FLAG_ENVIRONMENT: FlagEnvironment = {
  enabled: false,
  killSwitch: false,
  defaultVariantKey: null,
  dependsOn: null,
  holdoutId: null,
  rules: [],
};

export function flagEnvironment(flag: Pick<Flag, "environments">, environment: string): FlagEnvironment {
  return (
    (Object.hasOwn(flag.environments, environment) && flag.environments[environment]) ||
    UNSET_FLAG_ENVIRONMENT
  );
}

/** A flag's `environments`, with each setting changed. */
export function mapSettings(
  { environments }: Pick<Flag, "environments">,
  change: (setting: FlagEnvironment, environment: string) => FlagEnvironment,
): Flag["environments"] {
  return Object.fromEntries(
    Object.entries(environments).map(([key, setting]) => [key, change(setting, key)]),
  );
}
