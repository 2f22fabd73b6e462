/** @param {string[]} keys */
const namedVariants = (keys) => keys.map((key) => ({ key, value: key }));

/** @param {object[]} rules */
const liveInProduction = (rules) => ({ production: { enabled: true, rules } });

/**
 * The demo's sample data, as requests to the API, in order.
 * @type {[method: string, path: string, type: string, attributes: object][]}
 */
export const DEMO_DATA = [
  [
    "POST",
    "feature-flags",
    "feature_flag",
    {
      key: "new-checkout",
      name: "New checkout",
      description: "The one-page checkout, on its way to everyone.",
      flag_type: "boolean",
      tags: ["checkout"],
      owner: "payments",
      client_visible: true,
      environments: {
        development: { enabled: true, defaultVariantKey: "on" },
        staging: { enabled: true, defaultVariantKey: "on" },
        ...liveInProduction([{ id: "rollout", variantKey: "on", rolloutPercentage: 25 }]),
      },
    },
  ],
  [
    "POST",
    "feature-flags",
    "feature_flag",
    {
      key: "pricing-experiment",
      name: "Pricing experiment",
      description: "Which pricing page converts best.",
      flag_type: "multivariate",
      tags: ["experiment"],
      owner: "growth",
      client_visible: true,
      variants: namedVariants(["control", "annual-first", "usage-based"]),
      default_variant_key: "control",
      environments: liveInProduction([
        {
          id: "split",
          variantWeights: [
            { variantKey: "control", weight: 50 },
            { variantKey: "annual-first", weight: 25 },
            { variantKey: "usage-based", weight: 25 },
          ],
        },
      ]),
    },
  ],
  [
    "POST",
    "feature-flags",
    "feature_flag",
    {
      key: "internal-tools",
      name: "Internal tools",
      description: "Support tools, for staff only.",
      flag_type: "boolean",
      owner: "platform",
      environments: liveInProduction([
        {
          id: "staff",
          variantKey: "on",
          conditions: [{ attribute: "user.email", operator: "ends_with", value: "@example.com" }],
        },
      ]),
    },
  ],
  [
    "POST",
    "log_groups",
    "log_group",
    { key: "databases", name: "Databases", environments: { production: { level: "WARN" } } },
  ],
  ["PUT", "loggers/app", "logger", { name: "app", environments: { production: { level: "ERROR" } } }],
  ["PUT", "loggers/sqlalchemy.engine", "logger", { name: "sqlalchemy.engine", group: "databases" }],
];
