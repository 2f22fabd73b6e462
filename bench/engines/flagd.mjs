import { FlagdCore } from "@openfeature/flagd-core";
import { COUNTRIES, DOMAIN } from "../support/workload.mjs";

export function create(specs) {
  const flagOf = ({ ids }) => ({
    state: "ENABLED",
    variants: { on: true, off: false },
    defaultVariant: "off",
    targeting: {
      if: [
        ...[
          { in: [{ var: "targetingKey" }, ids] },
          { ends_with: [{ var: "email" }, DOMAIN] },
          { sem_ver: [{ var: "version" }, ">=", "3.0.0"] },
          { and: [{ "==": [{ var: "plan" }, "pro"] }, { in: [{ var: "country" }, COUNTRIES] }] },
        ].flatMap((test) => [test, "on"]),
        {
          fractional: [
            ["on", 50],
            ["off", 50],
          ],
        },
      ],
    },
  });
  const core = new FlagdCore();
  core.setConfigurations(
    JSON.stringify({ flags: Object.fromEntries(specs.map((spec) => [spec.key, flagOf(spec)])) }),
  );
  return {
    contextOf: ({ key, ...attributes }) => ({ targetingKey: key, ...attributes }),
    isEnabled: (key, context) => core.resolveBooleanEvaluation(key, false, context).value,
  };
}
