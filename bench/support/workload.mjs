export const CONTEXT_COUNT = 10_000;
export const DOMAIN = "@staff.example.com";
export const COUNTRIES = ["DE", "FR", "NL"];

/** The reference flags. Each has five rules, of which the list of 100 user ids is its own. */
export function flagSpecs(count = 500) {
  return Array.from({ length: count }, (_, flag) => ({
    key: `flag-${flag}`,
    ids: Array.from({ length: 100 }, (_, i) => `user-${(flag * 37 + i * 101) % CONTEXT_COUNT}`),
  }));
}

/** About one in nine matches one of the first four rules; the rest reach the rollout. */
export function users() {
  const made = Array.from({ length: CONTEXT_COUNT }, (_, i) => ({
    key: `user-${i}`,
    email: `user-${i}${i % 50 === 0 ? DOMAIN : "@customer.example.com"}`,
    version: `${i % 47 === 0 ? 3 : 2}.${i % 13}.${i % 7}`,
    plan: i % 5 === 1 ? "pro" : "free",
    country: [...COUNTRIES, "US", "GB", "BR", "IN", "JP", "CA", "AU", "ES"][i % 11],
  }));
  // As a service gets them: parsed from a request.
  return JSON.parse(JSON.stringify(made));
}

export function matchesBeforeRollout({ ids }, { key, email, version, plan, country }) {
  return (
    ids.includes(key) ||
    email.endsWith(DOMAIN) ||
    version.startsWith("3.") ||
    (plan === "pro" && COUNTRIES.includes(country))
  );
}

export function dimmerFlag({ key, ids }, rolloutPercentage = 50) {
  const is = (attribute, operator, value) => ({ attribute: `user.${attribute}`, operator, value });
  const rules = [
    { conditions: [is("key", "in", ids)] },
    { conditions: [is("email", "ends_with", DOMAIN)] },
    { conditions: [is("version", "semver_gte", "3.0.0")] },
    { conditions: [is("plan", "eq", "pro"), is("country", "in", COUNTRIES)] },
    { rolloutPercentage },
  ].map((rule, i) => ({ id: `rule-${i}`, priority: 5 - i, variantKey: "on", ...rule }));
  const variants = [
    { key: "on", value: true },
    { key: "off", value: false },
  ];
  return {
    key,
    type: "boolean",
    variants,
    defaultVariantKey: "off",
    environments: { production: { enabled: true, rules } },
  };
}

export const manyIds = () => Array.from({ length: 100_000 }, (_, i) => `customer-${(i * 7919) % 1_000_003}`);

export const listedFlag = (ids) => dimmerFlag({ key: "listed", ids });

/** The workload as a file for `dimmer import`. */
export function importFile(flags, loggers = 0) {
  return {
    dimmer: 1,
    flags: flagSpecs(flags).map((spec) => dimmerFlag(spec)),
    loggers: Array.from({ length: loggers }, (_, i) => ({
      key: `app.module-${i % 50}.part-${i}`,
      level: "WARN",
    })),
  };
}
